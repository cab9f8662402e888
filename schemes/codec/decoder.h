/* The decoder. The setting's coder must have a `read`. */
#ifndef SCHEMES_CODEC_DECODER_H
#define SCHEMES_CODEC_DECODER_H

#include "schemes/codec/code_reader.h"

/* Appends to `sequence` what `code` stands for, which must be exactly one code word, of a sequence
 * of at most `max_length` bits. Otherwise STATUS_BAD_INPUT, with a message that starts with the
 * place ("bit 12: "). It shares only the chunkers' plain definitions with the encoder. */
Status decode(const Setting *setting, const Bits *code, uint64_t max_length, Bits *sequence,
              Error *error);

/* Refuses what decode would, and gives the length of the sequence without producing it. Its memory
 * follows the length of the code, whatever that claims. */
Status decode_check(const Setting *setting, const Bits *code, uint64_t *length, Error *error);

/* The rest is for a code that has a source, and an empty window. */

/* The length that it states. */
Status decode_length(Code code, uint64_t *length, Error *error);

/* As decode, or without a sink as decode_check, in memory that follows the number of code words.
 * The sink may have been given part of a sequence before a refusal. */
Status decode_to(const Setting *setting, Code code, DecodedSink *sink, void *context, Error *error);

/* Its fast twin, which fills an expansion made for the stated length. The sink's pieces are parts
 * of that. After a failure, which has no message, decode_to would have begun with the same bits,
 * and may succeed. With `threads` above 1, it starts one to expand while it reads. */
Status decode_to_expansion(const Setting *setting, Code code, Expansion *expansion,
                           unsigned threads, DecodedSink *sink, void *context);

#endif
