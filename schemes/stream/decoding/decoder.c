#include "schemes/stream/decoding/decoder.h"

#include "schemes/stream/decoding/replay.h"
#include "schemes/tally.h"

#include <inttypes.h>

typedef struct {
    const Setting *setting;
    const Bits *code;
    uint64_t position; /* of the next bit to read */
    uint64_t missing;  /* bits of the sequence still to come */
    Spellings entries;
    Replay replay;     /* the code words so far, if the scheme joins */
    DecodedSink *sink; /* NULL to check only */
    void *context;
    Error *error;
} Decoder;

static Status refuse(const Decoder *decoder, const char *cause) {
    return FAIL(decoder->error, STATUS_BAD_INPUT, "bit %" PRIu64 ": %s", decoder->position, cause);
}

static Status read_number(Decoder *decoder, unsigned width, uint64_t *value) {
    if (decoder->code->length - decoder->position < width) {
        return refuse(decoder, "the code is truncated");
    }
    *value = 0;
    for (unsigned i = 0; i < width; i++) {
        *value = *value << 1 | bits_get(decoder->code->words, decoder->position++);
    }
    return STATUS_OK;
}

static Status read_gamma(Decoder *decoder, uint64_t *value) {
    for (unsigned zeros = 0; zeros < 64; zeros++) {
        uint64_t bit = 0;
        TRY(read_number(decoder, 1, &bit));
        if (bit == 1) {
            TRY(read_number(decoder, zeros, value));
            *value |= UINT64_C(1) << zeros;
            return STATUS_OK;
        }
    }
    return refuse(decoder, "an Elias gamma number has more than 64 bits");
}

static Status output(void *context, uint64_t rank) {
    const Decoder *decoder = context;
    Spelling entry = decoder->entries.data[rank];
    return decoder->sink(decoder->context, decoder->code->words, entry.position, entry.length);
}

/* A new chunk ends where the chunker cuts it, or where the sequence ends. */
static Status read_new_chunk(Decoder *decoder) {
    const Setting *setting = decoder->setting;
    uint64_t start = decoder->position, left = decoder->code->length - start;
    if (decoder->missing == 0) {
        return refuse(decoder, "a run has more chunks than the sequence");
    }
    uint64_t end = start + min_u64(left, decoder->missing);
    uint64_t cut = setting->chunker->next_cut(setting, decoder->code->words, start, end);
    if (cut == 0 && left < decoder->missing) {
        return refuse(decoder, "the code is truncated inside a new chunk");
    }
    decoder->position = cut != 0 ? cut : end;
    uint64_t length = decoder->position - start;
    decoder->missing -= length;
    TRY(ARRAY_PUSH(&decoder->entries, (Spelling){start, length, decoder->replay.runs.count}));
    return decoder->sink != NULL ? output(decoder, decoder->entries.count - 1) : STATUS_OK;
}

static Status read_new_chunks(Decoder *decoder, uint64_t count) {
    uint64_t rank = decoder->entries.count, start = decoder->position;
    for (uint64_t i = 0; i < count; i++) {
        TRY(read_new_chunk(decoder));
    }
    return decoder->setting->scheme->joins
               ? replay_add(&decoder->replay, true, rank, count, decoder->position - start)
               : STATUS_OK;
}

static Status read_match(Decoder *decoder, uint64_t count) {
    uint64_t rank = 0;
    if (decoder->entries.count == 0) {
        return refuse(decoder, "a pointer into an empty dictionary");
    }
    TRY(read_number(decoder, pointer_width(decoder->entries.count), &rank));
    if (rank >= decoder->entries.count) {
        return refuse(decoder, "a pointer past the end of the dictionary");
    }
    bool joins = decoder->setting->scheme->joins;
    Bits128 length = !joins ? decoder->entries.data[rank].length
                     : count > decoder->missing
                         ? count
                         : replay_measure(&decoder->replay, &decoder->entries, rank, count);
    if (length > decoder->missing) {
        return refuse(decoder, "the chunks are longer than the header says");
    }
    decoder->missing -= (uint64_t)length;
    if (joins) {
        TRY(replay_add(&decoder->replay, false, rank, count, (uint64_t)length));
    }
    if (decoder->sink == NULL) {
        return STATUS_OK;
    }
    return joins ? replay_expand(&decoder->replay, &decoder->entries, rank, count, output, decoder)
                 : output(decoder, rank);
}

static Status read_code(Decoder *decoder, uint64_t max_length, uint64_t *length) {
    TRY(read_gamma(decoder, &decoder->missing));
    *length = decoder->missing;
    if (decoder->missing > max_length) {
        return FAIL(decoder->error, STATUS_BAD_INPUT,
                    "bit 0: the header claims %" PRIu64 " bits, more than the limit of %" PRIu64,
                    decoder->missing, max_length);
    }
    while (decoder->missing > 0) {
        uint64_t is_new = 0, count = 1;
        TRY(read_number(decoder, 1, &is_new));
        if (decoder->setting->scheme->joins) {
            TRY(read_gamma(decoder, &count));
        }
        TRY(is_new ? read_new_chunks(decoder, count) : read_match(decoder, count));
    }
    if (decoder->position < decoder->code->length) {
        return refuse(decoder, "the sequence is complete but the code goes on");
    }
    return STATUS_OK;
}

static Status run(Decoder decoder, uint64_t max_length, uint64_t *length) {
    Status status = read_code(&decoder, max_length, length);
    free(decoder.entries.data);
    replay_free(&decoder.replay);
    return status;
}

Status decode_to(const Setting *setting, const Bits *code, uint64_t max_length, DecodedSink *sink,
                 void *context, Error *error) {
    Decoder decoder = {
        .setting = setting, .code = code, .sink = sink, .context = context, .error = error};
    return run(decoder, max_length, &(uint64_t){0});
}

Status decode_check(const Setting *setting, const Bits *code, uint64_t *length, Error *error) {
    return run((Decoder){.setting = setting, .code = code, .error = error}, UINT64_MAX, length);
}

static Status append(void *sequence, const uint64_t *words, uint64_t position, uint64_t length) {
    return bits_append(sequence, words, position, length);
}

Status decode(const Setting *setting, const Bits *code, uint64_t max_length, Bits *sequence,
              Error *error) {
    return decode_to(setting, code, max_length, append, sequence, error);
}
