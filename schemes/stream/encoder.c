#include "schemes/stream/encoder.h"

/* Enough to spread the cost of a scan, and little enough to stay in the cache. */
enum { SCAN_BITS = 1 << 17 };

void encoder_init(Encoder *encoder, const Setting *setting, Simd simd, Bits *body) {
    *encoder = (Encoder){
        .setting = *setting,
        .simd = simd,
        .coder = {.joins = setting->scheme->joins, .code = body},
    };
}

static Status code_pending(Encoder *encoder, bool to_the_end) {
    Bits *pending = &encoder->pending;
    Numbers *cuts = &encoder->cuts;
    cuts->count = 0;
    TRY(encoder->setting.chunker->find_cuts(&encoder->setting, pending->words, 0, encoder->scanned,
                                            pending->length, encoder->simd, cuts));
    if (to_the_end && pending->length > (cuts->count > 0 ? cuts->data[cuts->count - 1] : 0)) {
        TRY(ARRAY_PUSH(cuts, pending->length));
    }
    uint64_t start = 0;
    for (size_t i = 0; i < cuts->count; start = cuts->data[i++]) {
        uint64_t length = cuts->data[i] - start;
        bool is_new = false;
        TRY(coder_add(&encoder->coder, pending->words, start, length, &is_new));
        if (encoder->observer != NULL) {
            encoder->observer(encoder->observer_context, encoder->coded + start, length, is_new);
        }
    }
    if (start > 0) {
        pending->length -= start;
        bits_extract(pending->words, pending->words, start, pending->length);
        encoder->coded += start;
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
    TRY(code_pending(encoder, true));
    TRY(coder_flush(&encoder->coder));
    *tally = encoder->coder.tally;
    tally->header = gamma_length(encoder->coded);
    return STATUS_OK;
}

void encoder_free(Encoder *encoder) {
    coder_free(&encoder->coder);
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
