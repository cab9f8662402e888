#include "schemes/stream/decoder.h"

#include "schemes/tally.h"

#include <inttypes.h>

/* A dictionary entry is the place in the code where the chunk was spelled out. */
typedef struct {
    uint64_t position, length;
    uint64_t first; /* where in the chunk sequence it first occurs */
} Entry;

typedef struct {
    const Setting *setting;
    const Bits *code;
    uint64_t position; /* of the next bit to read */
    uint64_t missing;  /* bits of the sequence still to come */
    ARRAY(Entry) entries;
    Numbers sequence; /* the rank of every chunk so far, if the scheme joins */
    DecodedSink *sink;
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

static Status output(Decoder *decoder, uint64_t rank) {
    Entry entry = decoder->entries.data[rank];
    if (entry.length > decoder->missing) {
        return refuse(decoder, "the chunks are longer than the header says");
    }
    decoder->missing -= entry.length;
    if (decoder->setting->scheme->joins) {
        TRY(ARRAY_PUSH(&decoder->sequence, rank));
    }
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
    TRY(ARRAY_PUSH(&decoder->entries,
                   (Entry){start, decoder->position - start, decoder->sequence.count}));
    return output(decoder, decoder->entries.count - 1);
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
    TRY(output(decoder, rank));
    for (uint64_t i = 1; i < count; i++) {
        TRY(output(decoder, decoder->sequence.data[decoder->entries.data[rank].first + i]));
    }
    return STATUS_OK;
}

static Status read_code(Decoder *decoder, uint64_t max_length) {
    TRY(read_gamma(decoder, &decoder->missing));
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
        if (!is_new) {
            TRY(read_match(decoder, count));
        }
        for (uint64_t i = 0; is_new && i < count; i++) {
            TRY(read_new_chunk(decoder));
        }
    }
    if (decoder->position < decoder->code->length) {
        return refuse(decoder, "the sequence is complete but the code goes on");
    }
    return STATUS_OK;
}

Status decode_to(const Setting *setting, const Bits *code, uint64_t max_length, DecodedSink *sink,
                 void *context, Error *error) {
    Decoder decoder = {
        .setting = setting, .code = code, .sink = sink, .context = context, .error = error};
    Status status = read_code(&decoder, max_length);
    free(decoder.entries.data);
    free(decoder.sequence.data);
    return status;
}

static Status append(void *sequence, const uint64_t *words, uint64_t position, uint64_t length) {
    return bits_append(sequence, words, position, length);
}

Status decode(const Setting *setting, const Bits *code, uint64_t max_length, Bits *sequence,
              Error *error) {
    return decode_to(setting, code, max_length, append, sequence, error);
}
