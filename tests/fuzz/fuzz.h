/* What the fuzz targets share. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "model/base/array.h"

#include <string.h>

#define EXPECT(condition)                                                                          \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, "%s:%d: not true: %s\n", __FILE__, __LINE__, #condition);              \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

/* A valid code may stand for any length, so only those up to this many bits are produced. */
enum { FUZZ_MOST_BITS = 1 << 13 };

/* Returns whether the input was taken. Anything else must be a refusal, of one line that starts
 * with `place`. */
static inline bool fuzz_accepted(Status status, const Error *error, const char *place) {
    EXPECT(status == STATUS_OK ||
           (status == STATUS_BAD_INPUT && strncmp(error->message, place, strlen(place)) == 0 &&
            strchr(error->message, '\n') == NULL));
    return status == STATUS_OK;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
