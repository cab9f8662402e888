/* The decoder. It shares only the chunkers' plain definitions with the encoder. The setting's coder
 * must have a `read`. */
#ifndef SCHEMES_CODEC_DECODER_H
#define SCHEMES_CODEC_DECODER_H

#include "schemes/codec/code_reader.h"

/* Decodes `code`, which must be exactly one code word, of a sequence of at most `max_length` bits.
 * Otherwise STATUS_BAD_INPUT, with a message that starts with the place ("bit 12: "); the sink may
 * have been given part of a sequence by then. */
Status decode_to(const Setting *setting, const Bits *code, uint64_t max_length, DecodedSink *sink,
                 void *context, Error *error);

/* The same, appending to `sequence`. */
Status decode(const Setting *setting, const Bits *code, uint64_t max_length, Bits *sequence,
              Error *error);

/* Refuses what decode_to would, and gives the length of the sequence without producing it. In both,
 * memory follows the length of the code, whatever it claims. */
Status decode_check(const Setting *setting, const Bits *code, uint64_t *length, Error *error);

#endif
