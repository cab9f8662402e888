/* Encodes a sequence that arrives in pieces of any size. */
#ifndef SCHEMES_CODEC_ENCODER_H
#define SCHEMES_CODEC_ENCODER_H

#include "schemes/codec/code_writer.h"
#include "schemes/codec/dictionary.h"
#include "schemes/codec/fingerprint.h"

/* Told of each chunk in order; `start` counts from the beginning of the sequence. */
typedef void ChunkObserver(void *context, uint64_t start, uint64_t length, bool is_new);

typedef struct {
    Setting setting;
    Simd simd;
    Dictionary dictionary;
    CodeWriter writer;
    ChunkObserver *observer; /* may be set after encoder_init */
    void *observer_context;
    /* May be set after encoder_init if there is no `body`. Chunks are then told apart by their
     * fingerprints, so that memory follows their number and not their length. */
    bool uses_fingerprints;
    Fingerprinter fingerprinter;
    Bits pending;     /* the chunk under way, less what the fingerprinter has absorbed */
    uint64_t scanned; /* bits of `pending` known to hold no cut */
    uint64_t coded;   /* bits of the sequence before the chunk under way */
    Numbers cuts;
} Encoder;

/* The code, without its length header, is appended to `body` unless that is NULL, as it must
 * be for a coder that only counts. */
void encoder_init(Encoder *encoder, const Setting *setting, Simd simd, Bits *body);

Status encoder_feed(Encoder *encoder, const uint64_t *words, uint64_t length);

/* Codes `count` chunks that the caller has cut: from `start` to cuts[0], and on. Nothing may have
 * been fed before. */
Status encoder_code(Encoder *encoder, const uint64_t *words, uint64_t start, const uint64_t *cuts,
                    size_t count);

/* Ends a sequence of at least one bit. `restored` is left 0: it needs the blocks. */
Status encoder_finish(Encoder *encoder, Tally *tally);

/* The bytes in use, apart from `body`. 0 for an encoder that is all zero. */
size_t encoder_memory(const Encoder *encoder);

void encoder_free(Encoder *encoder);

/* Appends the whole code of a sequence of at least one bit to `code`. */
Status encode(const Setting *setting, const Bits *sequence, Simd simd, Bits *code);

#endif
