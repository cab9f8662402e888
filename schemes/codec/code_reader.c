#include "schemes/codec/code_reader.h"

#include <inttypes.h>
#include <math.h>

/* For shorter chunks, a chunker's fast twin costs more to start than it saves. */
enum { FAST_CUTS_FROM_BITS = 1024 };

/* It is shown a new chunk in steps, since what it scans past the cut is wasted. */
enum { MOST_STEP_BITS = 1 << 15 };

Status code_refuse(const CodeReader *reader, const char *cause) {
    return FAIL(reader->error, STATUS_BAD_INPUT, "bit %" PRIu64 ": %s", reader->position, cause);
}

Status code_send_steps(CodeReader *reader) {
    const BitWindow *window = &reader->code.window;
    uint64_t start = reader->batch_start;
    reader->batch_start = reader->position;
    if (reader->queue->open->count == 0) {
        return STATUS_OK;
    }
    TRY(bits_append(&reader->queue->open->code, window->bits.words, start - window->start,
                    reader->position - start));
    return step_queue_send(reader->queue);
}

Status code_move_window(CodeReader *reader, uint64_t count) {
    Code *code = &reader->code;
    uint64_t left = code->length - reader->position;
    if (left < count) {
        return code_refuse(reader, "the code is truncated");
    }
    if (code_at_hand(reader) >= count) {
        return STATUS_OK;
    }
    if (2 * (double)count / 8 > code->most_bytes) {
        return STATUS_NO_MEMORY;
    }
    if (reader->queue != NULL) {
        TRY(code_send_steps(reader));
    }
    return bit_window_cover(&code->window, reader->position,
                            min_u64(left, count + code->read_ahead));
}

Status code_read_gamma_bitwise(CodeReader *reader, uint64_t *value) {
    for (unsigned zeros = 0; zeros < 64; zeros++) {
        bool one = false;
        TRY(code_read_flag(reader, &one));
        if (one) {
            TRY(code_read_number(reader, zeros, value));
            *value |= UINT64_C(1) << zeros;
            return STATUS_OK;
        }
    }
    return code_refuse(reader, "an Elias gamma number has more than 64 bits");
}

Status code_claim(CodeReader *reader, Bits128 length) {
    if (length > reader->missing) {
        return code_refuse(reader, "the chunks are longer than the header says");
    }
    reader->missing -= (uint64_t)length;
    return STATUS_OK;
}

static bool is_kept(const CodeReader *reader, uint64_t length) {
    return reader->code.window.source != NULL && reader->sink != NULL && length < WINDOW_WORTH_BITS;
}

Status code_output(CodeReader *reader, uint64_t rank) {
    Spelling entry = reader->entries.data[rank];
    const BitWindow *window = &reader->code.window;
    if (reader->sink == NULL) {
        return STATUS_OK;
    }
    if (is_kept(reader, entry.length)) {
        return reader->sink(reader->context, reader->kept.words, entry.position, entry.length);
    }
    if (entry.position < window->start) {
        window = &reader->again;
        TRY(bit_window_cover(&reader->again, entry.position, entry.length));
    }
    return reader->sink(reader->context, window->bits.words, entry.position - window->start,
                        entry.length);
}

Status code_repeat_chunk(CodeReader *reader, uint64_t rank) {
    TRY(code_check_rank(reader, rank));
    if (reader->queue != NULL) {
        return code_add_step(reader, (Step){.rank = (uint32_t)rank, .count = 1});
    }
    TRY(code_claim(reader, reader->entries.data[rank].length));
    return code_output(reader, rank);
}

/* How far ahead the chunker cuts, within the next `most` bits, or 0. */
static inline Status find_cut(CodeReader *reader, uint64_t most, uint64_t *length) {
    const Setting *setting = reader->setting;
    const BitWindow *window = &reader->code.window;
    for (;;) {
        uint64_t start = reader->position - window->start;
        uint64_t count = min_u64(most, code_at_hand(reader));
        uint64_t cut = count > 0 ? setting->chunker->next_cut(setting, window->bits.words, start,
                                                              start + count)
                                 : 0;
        if (cut != 0 || count == most) {
            *length = cut != 0 ? cut - start : 0;
            return STATUS_OK;
        }
        TRY(code_move_window(reader, min_u64(most, 2 * count + 1)));
    }
}

/* The same by the chunker's fast twin, which wants whole bytes and goes on past the first cut. */
static Status find_cut_fast(CodeReader *reader, uint64_t most, uint64_t *length) {
    const Setting *setting = reader->setting;
    const BitWindow *window = &reader->code.window;
    Bits *aligned = &reader->aligned;
    uint64_t step = (uint64_t)fmin(setting->mean_length / 4, MOST_STEP_BITS);
    aligned->length = reader->cuts.count = 0;
    while (reader->cuts.count == 0 && aligned->length < most) {
        uint64_t scanned = aligned->length;
        uint64_t end = min_u64(most, max_u64(scanned + scanned / 8, setting->shortest) + step);
        TRY(code_move_window(reader, end));
        TRY(bits_append(aligned, window->bits.words, reader->position - window->start + scanned,
                        end - scanned));
        TRY(setting_find_cuts(setting, aligned->words, 0, scanned, end, simd_best(),
                              &reader->cuts));
    }
    *length = reader->cuts.count > 0 ? reader->cuts.data[0] : 0;
    return STATUS_OK;
}

/* A new chunk ends where the chunker cuts it, or where the sequence ends. */
static inline Status find_length(CodeReader *reader, uint64_t *length) {
    const Setting *setting = reader->setting;
    if (setting->chunker->looks_ahead) {
        return code_read_gamma(reader, length);
    }
    uint64_t most = min_u64(reader->code.length - reader->position, reader->missing);
    bool is_fast = setting->mean_length >= FAST_CUTS_FROM_BITS && setting->period == 0 &&
                   setting->chunker->find_cuts != NULL && reader->code.window.source != NULL;
    if (is_fast) {
        TRY(find_cut_fast(reader, most, length));
    } else {
        TRY(find_cut(reader, most, length));
    }
    if (*length == 0) {
        *length = reader->queue != NULL && most > 0 ? most : reader->missing;
    }
    return STATUS_OK;
}

static Status add_entry(CodeReader *reader, uint64_t length) {
    const BitWindow *window = &reader->code.window;
    Spellings *entries = &reader->entries;
    Spelling entry = {.position = reader->position, .length = length};
    if (entries->count > 0) {
        const Spelling *last = &entries->data[entries->count - 1];
        entry.bits_before = last->bits_before + last->length;
    }
    if (is_kept(reader, length)) {
        entry.position = reader->kept.length;
        TRY(bits_append(&reader->kept, window->bits.words, reader->position - window->start,
                        length));
    }
    reader->position += length;
    TRY(ARRAY_PUSH(entries, entry));
    return code_repeat_chunk(reader, entries->count - 1);
}

Status code_read_chunk(CodeReader *reader) {
    uint64_t length = 0;
    if (reader->missing == 0) {
        return code_refuse(reader, "a run has more chunks than the sequence");
    }
    TRY(find_length(reader, &length));
    if (length > code_at_hand(reader)) {
        if (length > reader->code.length - reader->position) {
            return code_refuse(reader, "the code is truncated inside a new chunk");
        }
        TRY(code_move_window(reader, length));
    }
    if (reader->queue == NULL) {
        return add_entry(reader, length);
    }
    Step step = {.position = reader->position - reader->batch_start, .length = (uint32_t)length};
    reader->position += length;
    reader->entries.count++;
    return length <= UINT32_MAX ? code_add_step(reader, step) : STATUS_BAD_INPUT;
}
