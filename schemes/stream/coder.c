#include "schemes/stream/coder.h"

Status gamma_write(Bits *code, uint64_t value) {
    TRY(bits_append_number(code, 0, bits_needed(value) - 1));
    return bits_append_number(code, value, bits_needed(value));
}

/* One code word: `count` new chunks, as far as they are in `spelled`, or a pointer to `rank`. */
static Status emit(Coder *coder, bool is_new, uint32_t rank, uint64_t count) {
    Tally *tally = &coder->tally;
    unsigned width = is_new ? 0 : pointer_width(tally->dictionary);
    tally->flags++;
    tally->run_lengths += coder->joins ? gamma_length(count) : 0;
    tally->pointers += width;
    if (coder->code == NULL) {
        return STATUS_OK;
    }
    TRY(bits_append_number(coder->code, is_new, 1));
    if (coder->joins) {
        TRY(gamma_write(coder->code, count));
    }
    if (coder->spelled.length > 0) {
        TRY(bits_append(coder->code, coder->spelled.words, 0, coder->spelled.length));
        coder->spelled.length = 0;
    }
    return bits_append_number(coder->code, rank, width);
}

Status coder_flush(Coder *coder) {
    uint64_t run = coder->run;
    coder->run = 0;
    return run == 0 ? STATUS_OK : emit(coder, coder->run_is_new, coder->run_rank, run);
}

static bool extends_run(const Coder *coder, uint32_t rank, bool is_new) {
    if (coder->run == 0 || is_new != coder->run_is_new) {
        return false;
    }
    return is_new || coder->sequence.data[coder->first.data[coder->run_rank] + coder->run] == rank;
}

static Status join(Coder *coder, uint32_t rank, bool is_new) {
    if (!extends_run(coder, rank, is_new)) {
        TRY(coder_flush(coder));
        coder->run_is_new = is_new;
        coder->run_rank = rank;
    }
    coder->run++;
    if (is_new) {
        TRY(ARRAY_PUSH(&coder->first, coder->sequence.count));
    }
    return ARRAY_PUSH(&coder->sequence, rank);
}

Status coder_add_named(Coder *coder, const uint64_t *words, uint64_t position, uint64_t name_length,
                       uint64_t length, bool *is_new) {
    uint32_t rank = 0;
    TRY(dictionary_intern(&coder->dictionary, words, position, name_length, &rank, is_new));
    /* A match that this chunk ends is coded before the chunk counts as an entry. */
    TRY(coder->joins ? join(coder, rank, *is_new) : emit(coder, *is_new, rank, 1));
    coder->tally.chunks++;
    if (*is_new) {
        coder->tally.dictionary++;
        coder->tally.new_chunks += length;
        if (coder->code != NULL) {
            TRY(bits_append(coder->joins ? &coder->spelled : coder->code, words, position, length));
        }
    }
    return STATUS_OK;
}

void coder_free(Coder *coder) {
    dictionary_free(&coder->dictionary);
    bits_free(&coder->spelled);
    free(coder->sequence.data);
    free(coder->first.data);
    *coder = (Coder){0};
}
