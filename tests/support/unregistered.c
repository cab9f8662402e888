#include "tests/support/unregistered.h"

#include "schemes/codec/code_writer.h"

static const Parameter cutting[] = {
    {.name = "window", .help = "the least length", .unit = UNIT_BITS, .least = 1, .most = 5000},
};

static const char *complete(Setting *setting) {
    setting->shortest = setting_main(setting);
    setting->longest = 2 * setting->shortest;
    setting->mean_length = 1.5 * (double)setting->shortest;
    return NULL;
}

/* Before the first greatest byte that starts from one window to two on, and ends by `end`. */
static uint64_t final_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                          uint64_t end) {
    uint64_t best = end;
    for (uint64_t at = start + setting->shortest; at <= start + setting->longest && at + 8 <= end;
         at++) {
        if (best == end || bits_peek128(words, at, 8) > bits_peek128(words, best, 8)) {
            best = at;
        }
    }
    return best;
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    return end - start >= setting->longest + 8 ? final_cut(setting, words, start, end) : 0;
}

const Chunker unregistered_chunker = {
    .name = "unregistered",
    .help = "before a local maximum",
    .parameters = PARAMETERS(cutting),
    .complete = complete,
    .next_cut = next_cut,
    .looks_ahead = true,
    .final_cut = final_cut,
};

static const Parameter coding[] = {
    {.name = "toll", .help = "the cost of a chunk", .unit = UNIT_BITS, .most = 1000, .preset = 256},
};

static Status count_chunk(CodeWriter *writer, const Chunk *chunk) {
    writer->tally.pointers += setting_coder_values(writer->setting)[0];
    writer->tally.new_chunks += chunk->is_new ? chunk->length : 0;
    return STATUS_OK;
}

const Coder unregistered_coder = {
    .name = "unregistered",
    .help = "each distinct chunk, and a toll on every chunk",
    .parameters = PARAMETERS(coding),
    .write = count_chunk,
};
