/* Takes a trial's sequence through an encoder on several threads. A thread takes the next segment
 * of the sequence, generates it, cuts it and codes it, so the bits stay in its cache. Cutting and
 * coding each go in the order of the segments, but one thread can cut while another codes. */
#ifndef SCHEMES_ENGINES_STREAM_RELAY_H
#define SCHEMES_ENGINES_STREAM_RELAY_H

#include "schemes/codec/encoder.h"
#include "schemes/engines/engine.h"
#include "schemes/engines/stream/regenerator.h"

/* That each of several threads may have under way. With more, they bunch up and wait longer. */
enum { RELAY_SEGMENTS = 2 };

typedef struct {
    unsigned threads;      /* above 1, there are OpenMP tasks for the enclosing team */
    uint64_t segment_bits; /* at least; a segment has whole pages, or whole blocks if edited */
    double share;          /* of the trial that the monitor is told of */
} RelayPlan;

/* Codes the whole of a sequence of at least one bit; encoder_finish is left to the caller.
 * `regenerator` is the encoder's, and all zero if it has none. */
Status relay_run(const RelayPlan *plan, const Trial *trial, const Monitor *monitor,
                 Encoder *encoder, Regenerator *regenerator);

#endif
