/* The code of the paper's fixed-length and variable-length schemes (docs/codes.md). */
#include "schemes/codec/code_reader.h"
#include "schemes/codec/code_writer.h"

static Status write_chunk(CodeWriter *writer, const Chunk *chunk) {
    TRY(code_write_flag(writer, chunk->is_new));
    return chunk->is_new ? code_write_chunk(writer, chunk)
                         : code_write_pointer(writer, chunk->rank);
}

/* Which chunks are new cannot be foreseen, so there is no branch on that. */
static Status count_all(CodeWriter *writer, const uint64_t *lengths, const uint32_t *ranks,
                        size_t count) {
    Tally tally = writer->tally;
    bool states_length = writer->setting->chunker->looks_ahead;
    for (size_t i = 0; i < count; i++) {
        uint64_t is_new = ranks[i] == tally.dictionary;
        tally.new_chunks += lengths[i] & -is_new;
        tally.run_lengths += states_length ? gamma_length(lengths[i]) & -is_new : 0;
        tally.pointers += pointer_width(tally.dictionary) & (is_new - 1);
        tally.dictionary += is_new;
    }
    tally.flags += count;
    tally.chunks += count;
    writer->tally = tally;
    return STATUS_OK;
}

static Status read_word(CodeReader *reader) {
    bool is_new = false;
    uint64_t rank = 0;
    TRY(code_read_flag(reader, &is_new));
    if (is_new) {
        return code_read_chunk(reader);
    }
    TRY(code_read_pointer(reader, &rank));
    return code_repeat_chunk(reader, rank);
}

const Coder coder_single = {
    .name = "single",
    .help = "a flag for each chunk, and then its bits or a pointer",
    .write = write_chunk,
    .read = read_word,
    .count_all = count_all,
};
