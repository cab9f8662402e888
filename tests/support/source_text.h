#ifndef TESTS_SUPPORT_SOURCE_TEXT_H
#define TESTS_SUPPORT_SOURCE_TEXT_H

#include "sim/config/sources.h"
#include "tests/support/support.h"

/* The `source` of a config, with ' for ". The caller calls sources_free. */
Sources sources_from_text(const char *text);

#endif
