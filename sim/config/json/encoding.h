/* A config's bytes as UTF-8, whichever way an editor saved them. */
#ifndef SIM_CONFIG_JSON_ENCODING_H
#define SIM_CONFIG_JSON_ENCODING_H

#include "sim/base/files.h"

/* Takes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. `text` gets valid UTF-8 with no
 * mark and no NUL, and a NUL after it; the caller frees it whatever the status. */
Status encoding_to_utf8(const char *bytes, size_t size, const char *name, Bytes *text,
                        Error *error);

#endif
