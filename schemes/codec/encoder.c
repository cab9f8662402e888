#include "schemes/codec/encoder.h"

/* Enough to spread the cost of a scan, and little enough to stay in the cache. */
enum { SCAN_BITS = 1 << 17, BATCH_CHUNKS = 1024, PREFETCH_CHUNKS = 128 };

void encoder_init(Encoder *encoder, const Setting *setting, Simd simd, Bits *body) {
    *encoder = (Encoder){
        .setting = *setting,
        .simd = simd,
        .writer = {.code = body},
    };
}

static Status find_cuts(Encoder *encoder) {
    const Setting *setting = &encoder->setting;
    const Bits *pending = &encoder->pending;
    Numbers *cuts = &encoder->cuts;
    uint64_t start = 0, scanned = encoder->scanned;
    cuts->count = 0;
    if (encoder->fingerprinter.absorbed > 0) {
        Setting rest = setting_resume(setting, encoder->fingerprinter.absorbed);
        TRY(setting_find_cuts(&rest, pending->words, 0, scanned, pending->length, encoder->simd,
                              cuts));
        if (cuts->count == 0) {
            return STATUS_OK;
        }
        cuts->count = 1;
        start = scanned = cuts->data[0];
    }
    return setting_find_cuts(setting, pending->words, start, scanned, pending->length,
                             encoder->simd, cuts);
}

static inline Status code_chunk(Encoder *encoder, const Chunk *chunk) {
    TRY(encoder->setting.coder->write(&encoder->writer, chunk));
    encoder->writer.tally.chunks++;
    encoder->writer.tally.dictionary += chunk->is_new;
    if (encoder->observer != NULL) {
        encoder->observer(encoder->observer_context, encoder->coded, chunk->length, chunk->is_new);
    }
    encoder->coded += chunk->length;
    return STATUS_OK;
}

/* Codes the chunk that ends with these bits. */
static Status code_alone(Encoder *encoder, const uint64_t *words, uint64_t start, uint64_t count) {
    Chunk chunk = {words, start, encoder->fingerprinter.absorbed + count, 0, false};
    if (encoder->uses_fingerprints && chunk.length >= FINGERPRINT_BITS) {
        uint64_t name[FINGERPRINT_BITS / 64 + 1] = {0};
        TRY(fingerprinter_finish(&encoder->fingerprinter, words, start, count, name));
        TRY(dictionary_intern(&encoder->dictionary, name, 0, FINGERPRINT_BITS, &chunk.rank,
                              &chunk.is_new));
        chunk.words = NULL;
    } else {
        TRY(dictionary_intern(&encoder->dictionary, words, start, count, &chunk.rank,
                              &chunk.is_new));
    }
    return code_chunk(encoder, &chunk);
}

/* Its fast twin, for the chunks from cuts[0] to cuts[count]. */
static Status code_together(Encoder *encoder, const uint64_t *words, const uint64_t *cuts,
                            size_t count) {
    uint32_t ranks[BATCH_CHUNKS];
    TRY(dictionary_intern_all(&encoder->dictionary, words, cuts, count, ranks));
    const Coder *coder = encoder->setting.coder;
    for (size_t i = 0; i < count; i++) {
        if (i % PREFETCH_CHUNKS == 0 && coder->prefetch != NULL) {
            coder->prefetch(&encoder->writer, ranks + i, min_u64(PREFETCH_CHUNKS, count - i));
        }
        bool is_new = ranks[i] == encoder->writer.tally.dictionary;
        TRY(code_chunk(encoder, &(Chunk){words, cuts[i], cuts[i + 1] - cuts[i], ranks[i], is_new}));
    }
    return STATUS_OK;
}

Status encoder_code(Encoder *encoder, const uint64_t *words, uint64_t start, const uint64_t *cuts,
                    size_t count) {
    encoder->writer.setting = &encoder->setting;
    encoder->writer.dictionary = &encoder->dictionary;
    TRY(coder_make_state(encoder->setting.coder, &encoder->writer.state));
    for (size_t i = 0, size = 1; i < count; i += size) {
        if (i == 0 || encoder->uses_fingerprints) {
            TRY(code_alone(encoder, words, start, cuts[i] - start));
            start = cuts[i];
        } else {
            size = min_u64(BATCH_CHUNKS, count - i);
            TRY(code_together(encoder, words, cuts + i - 1, size));
        }
    }
    return STATUS_OK;
}

static Status code_pending(Encoder *encoder, bool to_the_end) {
    Bits *pending = &encoder->pending;
    Numbers *cuts = &encoder->cuts;
    TRY(find_cuts(encoder));
    if (to_the_end) {
        TRY(setting_final_cuts(&encoder->setting, pending->words, pending->length, cuts));
    }
    TRY(encoder_code(encoder, pending->words, 0, cuts->data, cuts->count));
    uint64_t start = cuts->count > 0 ? cuts->data[cuts->count - 1] : 0;
    /* A chunk need never end, so a long one is absorbed as it goes by. */
    if (encoder->uses_fingerprints && encoder->setting.chunker->is_local && start == 0 &&
        pending->length >= SCAN_BITS) {
        size_t word_count = (pending->length - CHUNKER_WINDOW) / 64;
        TRY(fingerprinter_absorb(&encoder->fingerprinter, pending->words, word_count));
        start = 64 * word_count;
    }
    if (start > 0) {
        pending->length -= start;
        bits_extract(pending->words, pending->words, start, pending->length);
    }
    encoder->scanned = pending->length;
    return STATUS_OK;
}

Status encoder_feed(Encoder *encoder, const uint64_t *words, uint64_t length) {
    for (uint64_t done = 0; done < length; done += SCAN_BITS) {
        TRY(bits_append(&encoder->pending, words, done, min_u64(SCAN_BITS, length - done)));
        if (encoder->pending.length - encoder->scanned >= SCAN_BITS) {
            TRY(code_pending(encoder, false));
        }
    }
    return STATUS_OK;
}

Status encoder_finish(Encoder *encoder, Tally *tally) {
    if (encoder->pending.length > 0) {
        TRY(code_pending(encoder, true));
    }
    encoder->writer.tally.header = gamma_length(encoder->coded);
    if (encoder->setting.coder->finish != NULL) {
        TRY(encoder->setting.coder->finish(&encoder->writer));
    }
    *tally = encoder->writer.tally;
    return STATUS_OK;
}

size_t encoder_memory(const Encoder *encoder) {
    const Coder *coder = encoder->setting.coder;
    const Tally *tally = &encoder->writer.tally;
    if (coder == NULL) {
        return 0;
    }
    return dictionary_memory(&encoder->dictionary) +
           (encoder->pending.length + encoder->writer.held.length) / 8 +
           coder->bytes_per_chunk * tally->chunks + coder->bytes_per_entry * tally->dictionary +
           encoder->writer.deferred.count * sizeof(uint32_t) +
           encoder->cuts.capacity * sizeof(uint64_t);
}

void encoder_free(Encoder *encoder) {
    fingerprinter_free(&encoder->fingerprinter);
    dictionary_free(&encoder->dictionary);
    coder_free_state(encoder->setting.coder, encoder->writer.state);
    bits_free(&encoder->writer.held);
    free(encoder->writer.deferred.data);
    bits_free(&encoder->pending);
    free(encoder->cuts.data);
    *encoder = (Encoder){0};
}

Status encode(const Setting *setting, const Bits *sequence, Simd simd, Bits *code) {
    Status status = STATUS_OK;
    Encoder encoder;
    Tally tally;
    encoder_init(&encoder, setting, simd, code);
    TRY_OUT(gamma_write(code, sequence->length));
    TRY_OUT(encoder_feed(&encoder, sequence->words, sequence->length));
    TRY_OUT(encoder_finish(&encoder, &tally));
out:
    encoder_free(&encoder);
    return status;
}
