/* The code of the paper's multi-chunk scheme (docs/codes.md). */
#include "schemes/codec/code_writer.h"
#include "schemes/coders/replay.h"

typedef struct {
    /* For writing: */
    ARRAY(uint32_t) sequence; /* the rank of every chunk so far */
    Numbers first;            /* by rank, where in `sequence` the chunk first occurs */
    uint64_t run;             /* chunks that wait to be coded together */
    bool run_is_new;
    uint32_t run_rank; /* of the first of them */
    /* For reading: */
    Replay replay;
} State;

static Status write_run(CodeWriter *writer) {
    State *state = writer->state;
    uint64_t count = state->run;
    if (count == 0) {
        return STATUS_OK;
    }
    state->run = 0;
    TRY(code_write_flag(writer, state->run_is_new));
    TRY(code_write_gamma(writer, &writer->tally.run_lengths, count));
    return state->run_is_new ? code_release_chunks(writer)
                             : code_write_pointer(writer, state->run_rank);
}

static bool extends_run(const State *state, const Chunk *chunk) {
    if (state->run == 0 || chunk->is_new != state->run_is_new) {
        return false;
    }
    return chunk->is_new ||
           state->sequence.data[state->first.data[state->run_rank] + state->run] == chunk->rank;
}

/* A match that this chunk ends is coded before the chunk counts as an entry. */
static Status write_chunk(CodeWriter *writer, const Chunk *chunk) {
    State *state = writer->state;
    if (!extends_run(state, chunk)) {
        TRY(write_run(writer));
        state->run_is_new = chunk->is_new;
        state->run_rank = chunk->rank;
    }
    state->run++;
    if (chunk->is_new) {
        TRY(ARRAY_PUSH(&state->first, state->sequence.count));
        TRY(code_hold_chunk(writer, chunk));
    }
    return ARRAY_PUSH(&state->sequence, chunk->rank);
}

/* Any chunk that is known may start a match, which is then compared with what followed it first. */
static void prefetch(const CodeWriter *writer, const uint32_t *ranks, size_t count) {
    const State *state = writer->state;
    const uint64_t *first = state->first.data;
    if (state->first.count == 0) {
        return;
    }
    const uint64_t last = state->first.count - 1;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(&first[min_u64(ranks[i], last)]);
    }
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(state->sequence.data + first[min_u64(ranks[i], last)] + 1);
    }
}

/* Takes as many of the chunks as extend the match under way, for which the sequence has room. */
static size_t extend_match(State *state, const uint32_t *ranks, size_t count) {
    const uint32_t *source = state->sequence.data + state->first.data[state->run_rank] + state->run;
    uint32_t *end = state->sequence.data + state->sequence.count;
    size_t taken = 0;
    for (; taken < count && source[taken] == ranks[taken]; taken++) {
        end[taken] = ranks[taken];
    }
    state->sequence.count += taken;
    state->run += taken;
    return taken;
}

static Status count_all(CodeWriter *writer, const uint64_t *lengths, const uint32_t *ranks,
                        size_t count) {
    State *state = writer->state;
    TRY(ARRAY_RESERVE(&state->sequence, state->sequence.count + count));
    for (size_t i = 0, taken = 0; i < count; i += taken) {
        Chunk chunk = {NULL, 0, lengths[i], ranks[i], ranks[i] == writer->tally.dictionary};
        TRY(write_chunk(writer, &chunk));
        taken = 1 + (chunk.is_new ? 0 : extend_match(state, ranks + i + 1, count - i - 1));
        writer->tally.chunks += taken;
        writer->tally.dictionary += chunk.is_new;
    }
    return STATUS_OK;
}

static Status read_new_chunks(CodeReader *reader, Replay *replay, uint64_t count) {
    uint64_t rank = reader->entries.count, missing = reader->missing;
    for (uint64_t i = 0; i < count; i++) {
        TRY(code_read_chunk(reader));
    }
    return reader->queue == NULL ? replay_add(replay, true, rank, count, missing - reader->missing)
                                 : STATUS_OK;
}

static Status output(void *reader, uint64_t rank) {
    return code_output(reader, rank);
}

static Status read_match(CodeReader *reader, Replay *replay, uint64_t count) {
    uint64_t rank = 0;
    TRY(code_read_pointer(reader, &rank));
    if (reader->queue != NULL) {
        Step step = {.rank = (uint32_t)rank, .count = (uint32_t)count};
        return count <= UINT32_MAX ? code_add_step(reader, step) : STATUS_BAD_INPUT;
    }
    Bits128 length =
        count > reader->missing ? count : replay_measure(replay, &reader->entries, rank, count);
    TRY(code_claim(reader, length));
    TRY(replay_add(replay, false, rank, count, (uint64_t)length));
    return reader->sink != NULL ? replay_expand(replay, rank, count, output, reader) : STATUS_OK;
}

static Status read_word(CodeReader *reader) {
    Replay *replay = &((State *)reader->state)->replay;
    bool is_new = false;
    uint64_t count = 0;
    TRY(code_read_flag(reader, &is_new));
    TRY(code_read_gamma(reader, &count));
    return is_new ? read_new_chunks(reader, replay, count) : read_match(reader, replay, count);
}

static void free_state(void *pointer) {
    State *state = pointer;
    free(state->sequence.data);
    free(state->first.data);
    replay_free(&state->replay);
}

const Coder coder_multi = {
    .name = "multi",
    .help = "a flag and a length for each run of new chunks, or of chunks that followed each other "
            "before",
    .write = write_chunk,
    .read = read_word,
    .count_all = count_all,
    .prefetch = prefetch,
    .finish = write_run,
    .state_size = sizeof(State),
    .free_state = free_state,
    .bytes_per_chunk = sizeof(uint32_t),
    .bytes_per_entry = sizeof(uint64_t),
    .bytes_per_word = sizeof(Run),
    .joins = true,
};
