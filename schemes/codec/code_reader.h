/* What a coder reads with. Every function checks its bounds, and refuses with STATUS_BAD_INPUT and
 * a message that starts with the place ("bit 12: "). */
#ifndef SCHEMES_CODEC_CODE_READER_H
#define SCHEMES_CODEC_CODE_READER_H

#include "schemes/chunker.h"
#include "schemes/codec/bit_window.h"
#include "schemes/codec/step_queue.h"
#include "schemes/coder.h"
#include "schemes/tally.h"

/* Receives the decoded sequence in pieces: `length` bits of `words` from `position` on. */
typedef Status DecodedSink(void *context, const uint64_t *words, uint64_t position,
                           uint64_t length);

/* A code to be read. Without a source, the window borrows all of it, and only the plain definitions
 * of the chunkers are used. */
typedef struct {
    BitWindow window;
    uint64_t length;
    uint64_t read_ahead; /* bits */
    double most_bytes;   /* of memory for decoding it; beyond that, STATUS_NO_MEMORY */
} Code;

/* A dictionary entry is the place where the chunk was spelled out: in the code, or in `kept`. */
typedef struct {
    uint64_t position, length;
    uint64_t bits_before; /* in the earlier entries */
} Spelling;

typedef ARRAY(Spelling) Spellings; /* by rank */

struct CodeReader {
    const Setting *setting;
    Code code;
    uint64_t position; /* of the next bit to read */
    uint64_t missing;  /* bits of the sequence still to come */
    Spellings entries;
    Bits kept;       /* the short entries of a code that is not all at hand */
    BitWindow again; /* on a long one */
    Bits aligned;    /* a new chunk whose end is being sought */
    Numbers cuts;
    /* If there is a queue to an expansion, it takes the chunks in place of the sink. `entries` then
     * has only a count, and `missing` stays the length of the sequence. */
    StepQueue *queue;
    uint64_t batch_start; /* in the code, of the queue's open batch */
    DecodedSink *sink;    /* NULL to check only */
    void *context;
    Error *error;
    void *state; /* the coder's own */
};

Status code_refuse(const CodeReader *reader, const char *cause);

/* Brings the next `count` bits into the window, or refuses if the code ends before that. */
Status code_move_window(CodeReader *reader, uint64_t count);

static inline uint64_t code_at_hand(const CodeReader *reader) {
    return bit_window_end(&reader->code.window) - reader->position;
}

/* The next 64 bits, the first of them highest. Those that are not at hand may be anything. */
static inline uint64_t code_peek(const CodeReader *reader) {
    const BitWindow *window = &reader->code.window;
    return bits_reverse(bits_peek(window->bits.words, reader->position - window->start));
}

/* Each reads what its namesake in code_writer.h wrote; `width` is at most 64. */

static inline Status code_read_number(CodeReader *reader, unsigned width, uint64_t *value) {
    if (code_at_hand(reader) < width) {
        TRY(code_move_window(reader, width));
    }
    *value = width > 0 ? code_peek(reader) >> (64 - width) : 0;
    reader->position += width;
    return STATUS_OK;
}

static inline Status code_read_flag(CodeReader *reader, bool *flag) {
    const BitWindow *window = &reader->code.window;
    if (code_at_hand(reader) == 0) {
        TRY(code_move_window(reader, 1));
    }
    *flag = bits_get(window->bits.words, reader->position++ - window->start) == 1;
    return STATUS_OK;
}

Status code_read_gamma_bitwise(CodeReader *reader, uint64_t *value);

static inline Status code_read_gamma(CodeReader *reader, uint64_t *value) {
    uint64_t bits = code_at_hand(reader) >= 64 ? code_peek(reader) : 0;
    if (bits >> 32 == 0) {
        return code_read_gamma_bitwise(reader, value);
    }
    unsigned width = 2 * (unsigned)__builtin_clzll(bits) + 1;
    *value = bits >> (64 - width);
    reader->position += width;
    return STATUS_OK;
}

static inline Status code_check_rank(const CodeReader *reader, uint64_t rank) {
    return rank < reader->entries.count
               ? STATUS_OK
               : code_refuse(reader, "a pointer past the end of the dictionary");
}

static inline Status code_read_pointer(CodeReader *reader, uint64_t *rank) {
    if (reader->entries.count == 0) {
        return code_refuse(reader, "a pointer into an empty dictionary");
    }
    TRY(code_read_number(reader, pointer_width(reader->entries.count), rank));
    return code_check_rank(reader, *rank);
}

/* Sends the steps so far to the expansion, with the code that they were read from. */
Status code_send_steps(CodeReader *reader);

static inline Status code_add_step(CodeReader *reader, Step step) {
    Steps *batch = reader->queue->open;
    batch->steps[batch->count++] = step;
    return batch->count < EXPANSION_BATCH ? STATUS_OK : code_send_steps(reader);
}

/* Reads a new chunk, which becomes the next entry and the next chunk of the sequence. */
Status code_read_chunk(CodeReader *reader);

/* Makes entry `rank` the next chunk of the sequence, or refuses if there is no such entry. */
Status code_repeat_chunk(CodeReader *reader, uint64_t rank);

/* The two halves of that, for a code word that stands for many chunks and must be judged without
 * being expanded: takes `length` bits off those missing, and gives an entry to the sink. They are
 * not for a reader with a queue. */
Status code_claim(CodeReader *reader, Bits128 length);
Status code_output(CodeReader *reader, uint64_t rank);

#endif
