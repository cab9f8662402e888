#include "schemes/chunkers/gear.h"
#include "schemes/stream/encoder.h"
#include "sim/base/machine.h"
#include "sim/files/container/container.h"
#include "sim/files/reader.h"

enum { BLOCK_BYTES = 1 << 18 };

static Status write_header(const Setting *setting, Bits *out) {
    uint64_t anchor = setting->chunker == &chunker_gear    ? CONTAINER_GEAR
                      : setting->chunker == &chunker_zeros ? CONTAINER_ZEROS
                                                           : CONTAINER_NO_ANCHOR;
    TRY(bits_append_number(out, CONTAINER_MAGIC, 32));
    TRY(bits_append_number(out, CONTAINER_VERSION, 16));
    TRY(bits_append_number(out, setting->scheme->id, 8));
    TRY(bits_append_number(out, anchor, 8));
    TRY(bits_append_number(out, setting->parameter, 64));
    return bits_append_number(out, setting->longest, 64);
}

static Status write_trailer(Packer *packer, uint64_t checksum) {
    uint64_t code_bits = packer_position(packer) - UINT64_C(8) * CONTAINER_HEADER_BYTES;
    TRY(packer_flush(packer));
    TRY(bits_append_number(&packer->pending, code_bits, 64));
    TRY(bits_append_number(&packer->pending, checksum, 64));
    TRY(packer_flush(packer));
    TRY(bits_append_number(&packer->pending, XXH3_64bits_digest(packer->hash), 64));
    return packer_flush(packer);
}

/* What the encoder holds, and what it will copy when the chunk or the run under way ends. */
static double memory_needed(const Encoder *encoder) {
    const Coder *coder = &encoder->coder;
    uint64_t bits = coder->code->length + 2 * encoder->pending.length;
    if (coder->run > 0 && coder->run_is_new) {
        const Dictionary *dictionary = &coder->dictionary;
        bits += 64 *
                (dictionary->contents.count - dictionary->entries.data[coder->run_rank].first_word);
    }
    return (double)encoder_memory(encoder) + (double)bits / 8;
}

/* The code begins with the length of the input. Where that is not known beforehand, as with a pipe,
 * the rest of the code is held back until it is. */
static Status write_code(const Setting *setting, Reader *reader, Simd simd, Packer *packer,
                         Error *error) {
    Status status = STATUS_OK;
    Text name = input_name(reader->inputs->paths.data[0]);
    uint64_t expected = reader->inputs->bytes;
    bool holds_back = expected <= BLOCK_BYTES; /* the files of /proc and /sys misstate theirs */
    double available = machine_memory();
    Bits held = {0};
    Encoder encoder;
    encoder_init(&encoder, setting, simd, holds_back ? &held : &packer->pending);
    TRY_OUT(holds_back ? STATUS_OK : gamma_write(&packer->pending, 8 * expected));
    do {
        TRY_OUT(reader_next(reader, error));
        TRY_OUT(encoder_feed(&encoder, reader->block.words, reader->block.length));
        TRY_OUT(packer_drain(packer));
        TRY_OUT(memory_needed(&encoder) < 0.9 * available ? STATUS_OK : STATUS_NO_MEMORY);
    } while (reader->block.length > 0 && (holds_back || reader->bytes <= expected));
    if (!holds_back && reader->bytes != expected) {
        TRY_OUT(FAIL(error, STATUS_FAILED, "%s: its size changed while it was read", name.text));
    }
    if (reader->bytes > 0) {
        TRY_OUT(encoder_finish(&encoder, &(Tally){0}));
        TRY_OUT(holds_back ? gamma_write(&packer->pending, 8 * reader->bytes) : STATUS_OK);
        TRY_OUT(packer_add(packer, held.words, 0, held.length));
    }
out:
    encoder_free(&encoder);
    bits_free(&held);
    return status != STATUS_NO_MEMORY
               ? status
               : FAIL(error, status,
                      "%s: after %s, its distinct chunks no longer fit in the %s of memory "
                      "available",
                      name.text, text_bytes((double)reader->bytes).text,
                      text_bytes(available).text);
}

Status container_write(const Setting *setting, const Inputs *inputs, Simd simd, Outlet outlet,
                       Error *error) {
    Status status = STATUS_OK;
    Reader reader;
    Packer packer = {0};
    TRY_OUT(reader_init(&reader, inputs, BLOCK_BYTES, outlet.stop));
    TRY_OUT(packer_init(&packer, outlet, error));
    TRY_OUT(write_header(setting, &packer.pending));
    TRY_OUT(write_code(setting, &reader, simd, &packer, error));
    status = write_trailer(&packer, XXH3_64bits_digest(reader.hash));
out:
    packer_free(&packer);
    reader_free(&reader);
    return status;
}
