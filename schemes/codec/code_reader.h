/* What a coder reads with. Every function checks its bounds, and refuses with STATUS_BAD_INPUT and
 * a message that starts with the place ("bit 12: "). */
#ifndef SCHEMES_CODEC_CODE_READER_H
#define SCHEMES_CODEC_CODE_READER_H

#include "schemes/chunker.h"
#include "schemes/coder.h"

/* Receives the decoded sequence a chunk at a time: `length` bits of `words` from `position` on. */
typedef Status DecodedSink(void *context, const uint64_t *words, uint64_t position,
                           uint64_t length);

/* A dictionary entry is the place in the code where the chunk was spelled out. */
typedef struct {
    uint64_t position, length;
    uint64_t bits_before; /* in the earlier entries */
} Spelling;

typedef ARRAY(Spelling) Spellings; /* by rank */

struct CodeReader {
    const Setting *setting;
    const Bits *code;
    uint64_t position; /* of the next bit to read */
    uint64_t missing;  /* bits of the sequence still to come */
    Spellings entries;
    DecodedSink *sink; /* NULL to check only */
    void *context;
    Error *error;
    void *state; /* the coder's own */
};

Status code_refuse(const CodeReader *reader, const char *cause);

/* Each reads what its namesake in code_writer.h wrote; `width` is at most 64. */
Status code_read_number(CodeReader *reader, unsigned width, uint64_t *value);
Status code_read_gamma(CodeReader *reader, uint64_t *value);
Status code_read_flag(CodeReader *reader, bool *flag);
Status code_read_pointer(CodeReader *reader, uint64_t *rank);

/* Reads a new chunk, which becomes the next entry and the next chunk of the sequence. */
Status code_read_chunk(CodeReader *reader);

/* Makes entry `rank` the next chunk of the sequence, or refuses if there is no such entry. */
Status code_repeat_chunk(CodeReader *reader, uint64_t rank);

/* The two halves of that, for a code word that stands for many chunks and must be judged without
 * being expanded: takes `length` bits off those missing, and gives an entry to the sink. */
Status code_claim(CodeReader *reader, Bits128 length);
Status code_output(const CodeReader *reader, uint64_t rank);

#endif
