#include "schemes/coders/replay.h"

Status replay_add(Replay *replay, bool is_new, uint64_t rank, uint64_t count, uint64_t bits) {
    for (uint64_t i = 0; is_new && i < count; i++) {
        TRY(ARRAY_PUSH(&replay->run_of, replay->runs.count));
    }
    TRY(ARRAY_PUSH(&replay->runs, (Run){replay->chunks, replay->bits, rank, count, is_new}));
    replay->chunks += count;
    replay->bits += bits;
    return STATUS_OK;
}

/* A place in the sequence, by what lies before it. */
typedef struct {
    uint64_t chunks, bits;
} Place;

static Place first_occurrence(const Replay *replay, const Spellings *entries, uint64_t rank) {
    const Run *run = &replay->runs.data[replay->run_of.data[rank]];
    return (Place){run->chunks_before + (rank - run->rank),
                   run->bits_before +
                       (entries->data[rank].bits_before - entries->data[run->rank].bits_before)};
}

/* The run that holds a chunk, given that it is `low` or a later one. */
static const Run *run_holding(const Replay *replay, size_t low, uint64_t chunk) {
    for (size_t high = replay->runs.count; high - low > 1;) {
        size_t middle = low + (high - low) / 2;
        *(replay->runs.data[middle].chunks_before <= chunk ? &low : &high) = middle;
    }
    return &replay->runs.data[low];
}

/* A match repeats the stretch from its source up to itself. What is left after the whole repeats
 * ends in an earlier run: either among new chunks, or in a match that is measured likewise. */
Bits128 replay_measure(const Replay *replay, const Spellings *entries, uint64_t rank,
                       uint64_t count) {
    Bits128 bits = 0;
    for (Place start = {replay->chunks, replay->bits};;) {
        Place source = first_occurrence(replay, entries, rank);
        uint64_t period = start.chunks - source.chunks, end = source.chunks + count % period;
        const Run *run = run_holding(replay, replay->run_of.data[rank], end);
        bits += (Bits128)(count / period) * (start.bits - source.bits);
        count = end - run->chunks_before;
        if (run->is_new) {
            return bits + (first_occurrence(replay, entries, run->rank + count).bits - source.bits);
        }
        bits += run->bits_before - source.bits;
        start = (Place){run->chunks_before, run->bits_before};
        rank = run->rank;
    }
}

/* A match that overlaps itself meets itself as its last piece, which needs no resumption. Any other
 * that it meets is an earlier one, so the stack is never deeper than the number of runs. */
Status replay_expand(Replay *replay, uint64_t rank, uint64_t count,
                     Status (*visit)(void *context, uint64_t rank), void *context) {
    size_t index = replay->run_of.data[rank];
    replay->stack.count = 0;
    for (;;) {
        const Run *run = &replay->runs.data[index];
        if (!run->is_new) {
            if (count > run->count) {
                TRY(ARRAY_PUSH(&replay->stack, (Resumption){index + 1, count - run->count}));
                count = run->count;
            }
            index = replay->run_of.data[rank];
            continue;
        }
        for (; rank < run->rank + run->count && count > 0; count--) {
            TRY(visit(context, rank++));
        }
        index++;
        if (count == 0) {
            if (replay->stack.count == 0) {
                return STATUS_OK;
            }
            Resumption resumption = replay->stack.data[--replay->stack.count];
            index = resumption.run;
            count = resumption.left;
        }
        rank = replay->runs.data[index].rank;
    }
}

void replay_free(Replay *replay) {
    free(replay->runs.data);
    free(replay->run_of.data);
    free(replay->stack.data);
    *replay = (Replay){0};
}
