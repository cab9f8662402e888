#include "schemes/codec/fingerprint.h"

Status fingerprinter_absorb(Fingerprinter *fingerprinter, const uint64_t *words,
                            size_t word_count) {
    if (fingerprinter->state == NULL && (fingerprinter->state = XXH3_createState()) == NULL) {
        return STATUS_NO_MEMORY;
    }
    if (fingerprinter->absorbed == 0) {
        XXH3_128bits_reset(fingerprinter->state);
    }
    XXH3_128bits_update(fingerprinter->state, words, word_count * sizeof *words);
    fingerprinter->absorbed += 64 * word_count;
    return STATUS_OK;
}

Status fingerprinter_finish(Fingerprinter *fingerprinter, const uint64_t *words, uint64_t position,
                            uint64_t count, uint64_t fingerprint[FINGERPRINT_BITS / 64]) {
    Bits *aligned = &fingerprinter->aligned;
    uint64_t length = fingerprinter->absorbed + count;
    XXH128_hash_t hash;
    TRY(bits_reserve(aligned, count));
    bits_extract(aligned->words, words, position, count);
    if (fingerprinter->absorbed == 0) {
        hash = XXH3_128bits(aligned->words, bits_word_count(count) * sizeof *words);
    } else {
        TRY(fingerprinter_absorb(fingerprinter, aligned->words, bits_word_count(count)));
        hash = XXH3_128bits_digest(fingerprinter->state);
        fingerprinter->absorbed = 0;
    }
    /* The length tells apart chunks that differ only in trailing zeros. */
    fingerprint[0] = hash.low64 + length;
    fingerprint[1] = hash.high64;
    return STATUS_OK;
}

void fingerprinter_free(Fingerprinter *fingerprinter) {
    XXH3_freeState(fingerprinter->state);
    bits_free(&fingerprinter->aligned);
    *fingerprinter = (Fingerprinter){0};
}
