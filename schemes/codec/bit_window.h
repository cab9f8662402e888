/* The part that is at hand of a string of bits which lies elsewhere, such as in a file. */
#ifndef SCHEMES_CODEC_BIT_WINDOW_H
#define SCHEMES_CODEC_BIT_WINDOW_H

#include "model/bits.h"

/* A shorter chunk is not worth a call to the system, and is kept in memory. */
enum { WINDOW_WORTH_BITS = 4096 };

/* Replaces `out` with the `length` bits of the string from `start`, a multiple of 64, on. */
typedef Status BitSource(void *context, uint64_t start, uint64_t length, Bits *out);

/* All zero but for the first two is an empty window. The owner frees `bits`. */
typedef struct {
    BitSource *source;
    void *context;
    Bits bits;
    uint64_t start; /* of `bits` in the string */
} BitWindow;

static inline uint64_t bit_window_end(const BitWindow *window) {
    return window->start + window->bits.length;
}

/* Moves the window, unless it has them already, to the `length` bits from `start` on. */
static inline Status bit_window_cover(BitWindow *window, uint64_t start, uint64_t length) {
    if (start >= window->start && start + length <= bit_window_end(window)) {
        return STATUS_OK;
    }
    window->start = start / 64 * 64;
    Status status =
        window->source(window->context, window->start, start % 64 + length, &window->bits);
    if (status != STATUS_OK) {
        window->bits.length = 0;
    }
    return status;
}

#endif
