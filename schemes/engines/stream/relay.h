/* Takes a trial's sequence through an encoder on several threads. A thread takes the next segment
 * of the sequence, generates it and cuts it, so the bits stay in its cache. Cutting and coding each
 * go in the order of the segments, but one thread can cut while another codes. */
#ifndef SCHEMES_ENGINES_STREAM_RELAY_H
#define SCHEMES_ENGINES_STREAM_RELAY_H

#include "schemes/engines/stream/segment.h"

/* Only generating gains from more threads than there are stages. */
enum { RELAY_MOST_THREADS = 4 };

/* The segments that a thread may have under way. Threads that code their own would bunch up with
 * more, and wait longer. */
enum { RELAY_OWN_BACKLOG = 2, RELAY_MOST_BACKLOG = 8 };

typedef struct {
    unsigned threads;      /* above 1, there are OpenMP tasks for the enclosing team */
    uint64_t segment_bits; /* at least; a segment has whole pages, or whole blocks if edited */
    double share;          /* of the trial that the monitor is told of */
    /* The first thread codes every segment, so that the dictionary stays in one cache. Otherwise
     * each codes its own, which is better where coding reads all the bits. */
    bool has_one_coder;
} RelayPlan;

static inline unsigned relay_backlog(const RelayPlan *plan) {
    return plan->has_one_coder ? RELAY_MOST_BACKLOG : RELAY_OWN_BACKLOG;
}

/* Codes the whole of a sequence of at least one bit; encoder_finish is left to the caller.
 * `regenerator` is the encoder's, and all zero if it has none. */
Status relay_run(const RelayPlan *plan, const Trial *trial, const Monitor *monitor,
                 Encoder *encoder, Regenerator *regenerator);

#endif
