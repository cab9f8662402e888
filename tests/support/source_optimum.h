#ifndef TESTS_SUPPORT_SOURCE_OPTIMUM_H
#define TESTS_SUPPORT_SOURCE_OPTIMUM_H

#include "bounds/optimum.h"

/* It fails the test if the optimum cannot be computed. */
Optimum source_optimum(const Source *source);

#endif
