/* Encodes a sequence that arrives in pieces of any size. */
#ifndef SCHEMES_STREAM_ENCODER_H
#define SCHEMES_STREAM_ENCODER_H

#include "schemes/scheme.h"
#include "schemes/stream/coder.h"

/* Told of each chunk in order; `start` counts from the beginning of the sequence. */
typedef void ChunkObserver(void *context, uint64_t start, uint64_t length, bool is_new);

typedef struct {
    Setting setting;
    Simd simd;
    Coder coder;
    ChunkObserver *observer; /* may be set after encoder_init */
    void *observer_context;
    Bits pending;     /* from the start of the chunk under way */
    uint64_t scanned; /* bits of `pending` known to hold no cut */
    uint64_t coded;   /* bits of the sequence before `pending` */
    Numbers cuts;
} Encoder;

/* The code, without its length header, is appended to `body` unless that is NULL. */
void encoder_init(Encoder *encoder, const Setting *setting, Simd simd, Bits *body);

Status encoder_feed(Encoder *encoder, const uint64_t *words, uint64_t length);

/* Ends a sequence of at least one bit. `restored` is left 0: it needs the blocks. */
Status encoder_finish(Encoder *encoder, Tally *tally);

void encoder_free(Encoder *encoder);

/* Appends the whole code of a sequence of at least one bit to `code`. */
Status encode(const Setting *setting, const Bits *sequence, Simd simd, Bits *code);

#endif
