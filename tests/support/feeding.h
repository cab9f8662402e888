#ifndef TESTS_SUPPORT_FEEDING_H
#define TESTS_SUPPORT_FEEDING_H

#include "schemes/codec/encoder.h"
#include "tests/support/support.h"

/* A ChunkObserver that appends each chunk's end to some Numbers. */
void note_cut(void *cuts, uint64_t start, uint64_t length, bool is_new);

/* Feeds the bits in pieces of random sizes. */
void feed_in_pieces(Encoder *encoder, const Bits *bits, Random *random);

#endif
