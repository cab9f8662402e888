/* 128-bit fingerprints (XXH3) of chunks that may arrive in pieces. */
#ifndef SCHEMES_CODEC_FINGERPRINT_H
#define SCHEMES_CODEC_FINGERPRINT_H

#include "model/base/hash.h"
#include "model/bits.h"

enum { FINGERPRINT_BITS = 128 };

/* All zero is ready for a first chunk. */
typedef struct {
    uint64_t absorbed; /* bits of the chunk under way */
    XXH3_state_t *state;
    Bits aligned;
} Fingerprinter;

/* Takes the next whole words of the chunk. */
Status fingerprinter_absorb(Fingerprinter *fingerprinter, const uint64_t *words, size_t word_count);

/* Takes its last `count` bits, at `position`. The result does not depend on the pieces. */
Status fingerprinter_finish(Fingerprinter *fingerprinter, const uint64_t *words, uint64_t position,
                            uint64_t count, uint64_t fingerprint[FINGERPRINT_BITS / 64]);

void fingerprinter_free(Fingerprinter *fingerprinter);

#endif
