#include "schemes/codec/encoder.h"
#include "sim/base/process/machine.h"
#include "sim/files/container/container.h"
#include "sim/files/container/rereader.h"
#include "sim/files/reader.h"

#include <pthread.h>

enum { BLOCK_BYTES = 1 << 21 };

static Status write_trailer(Packer *packer, const Setting *setting, uint64_t checksum) {
    uint64_t code_bits = packer_position(packer) - 8 * header_bytes(setting);
    TRY(packer_flush(packer));
    TRY(bits_append_number(&packer->pending, code_bits, 64));
    TRY(bits_append_number(&packer->pending, checksum, 64));
    TRY(packer_flush(packer));
    TRY(bits_append_number(&packer->pending, XXH3_64bits_digest(packer->hash), 64));
    return packer_flush(packer);
}

/* What the encoder holds, and what it will copy when the chunk or the run under way ends. */
static double memory_needed(const Encoder *encoder) {
    const CodeWriter *writer = &encoder->writer;
    uint64_t bits = writer->code->length + writer->held.length + 3 * encoder->pending.length;
    return (double)encoder_memory(encoder) + (double)bits / 8;
}

/* While one block is coded, the code of the one before is written and the one after is read. */
typedef struct {
    Reader reader;
    Rereader rereader;
    Encoder encoder;
    Packer packer;
    Bits block;      /* being coded */
    Bits code;       /* being added to */
    Bits outgoing;   /* being written */
    bool holds_back; /* nothing is written until the input ends */
    unsigned threads;
    Status coded;
} Pipeline;

static void exchange(Bits *a, Bits *b) {
    Bits kept = *a;
    *a = *b;
    *b = kept;
}

static Status transfer(Pipeline *pipeline, Error *error) {
    TRY(packer_add(&pipeline->packer, pipeline->outgoing.words, 0, pipeline->outgoing.length));
    pipeline->outgoing.length = 0;
    return reader_next(&pipeline->reader, error);
}

static void *code_block(void *context) {
    Pipeline *pipeline = context;
    pipeline->coded =
        encoder_feed(&pipeline->encoder, pipeline->block.words, pipeline->block.length);
    return NULL;
}

/* Not OpenMP: its threads spin while they wait, and here one of them waits for the disk. */
static Status advance(Pipeline *pipeline, Error *error) {
    pthread_t thread;
    exchange(&pipeline->block, &pipeline->reader.block);
    if (!pipeline->holds_back) {
        exchange(&pipeline->code, &pipeline->outgoing);
    }
    bool beside = pipeline->threads > 1 && pthread_create(&thread, NULL, code_block, pipeline) == 0;
    Status status = transfer(pipeline, error);
    if (beside) {
        pthread_join(thread, NULL);
    } else {
        code_block(pipeline);
    }
    return status != STATUS_OK ? status : pipeline->coded;
}

/* The code begins with the length of the input. Where that is not known beforehand, as with a pipe,
 * the rest of the code is held back until it is. */
static Status write_code(Pipeline *pipeline, double available, Error *error) {
    const Reader *reader = &pipeline->reader;
    Packer *packer = &pipeline->packer;
    const char *path = reader->inputs->files.data[0].path;
    uint64_t expected = reader->inputs->bytes;
    pipeline->holds_back = expected <= BLOCK_BYTES; /* files of /proc and /sys misstate theirs */
    if (!pipeline->holds_back) {
        TRY(gamma_write(&packer->pending, 8 * expected));
        TRY(rereader_open(&pipeline->rereader, path, error));
        pipeline->encoder.dictionary.recall = rereader_recall(&pipeline->rereader);
    }
    do {
        TRY(advance(pipeline, error));
        if (memory_needed(&pipeline->encoder) >= 0.9 * available) {
            return STATUS_NO_MEMORY;
        }
    } while (reader->block.length > 0 && (pipeline->holds_back || reader->bytes <= expected));
    if (!pipeline->holds_back && reader->bytes != expected) {
        return FAIL(error, STATUS_FAILED, "%s: its size changed while it was read",
                    input_name(path).text);
    }
    if (reader->bytes == 0) {
        return STATUS_OK;
    }
    TRY(encoder_finish(&pipeline->encoder, &(Tally){0}));
    if (pipeline->rereader.cause != 0) {
        return input_refuse(path, pipeline->rereader.cause, error);
    }
    if (pipeline->holds_back) {
        TRY(gamma_write(&packer->pending, 8 * reader->bytes));
    }
    return packer_add(packer, pipeline->code.words, 0, pipeline->code.length);
}

Status container_write(const Setting *setting, const Inputs *inputs, unsigned threads,
                       ByteSink sink, Error *error) {
    Status status = STATUS_OK;
    double available = machine_memory();
    Pipeline pipeline = {.rereader.file = -1, .threads = threads};
    encoder_init(&pipeline.encoder, setting, simd_best(), &pipeline.code);
    TRY_OUT(reader_init(&pipeline.reader, inputs, BLOCK_BYTES, sink.stop));
    TRY_OUT(packer_init(&pipeline.packer, sink, error));
    TRY_OUT(header_write(setting, &pipeline.packer.pending));
    TRY_OUT(write_code(&pipeline, available, error));
    status = write_trailer(&pipeline.packer, setting, XXH3_64bits_digest(pipeline.reader.hash));
out:
    if (status == STATUS_NO_MEMORY) {
        status =
            FAIL(error, status,
                 "%s: after %s, its distinct chunks no longer fit in the %s of memory available",
                 input_name(inputs->files.data[0].path).text,
                 text_bytes((double)pipeline.reader.bytes).text, text_bytes(available).text);
    }
    reader_free(&pipeline.reader);
    rereader_free(&pipeline.rereader);
    encoder_free(&pipeline.encoder);
    packer_free(&pipeline.packer);
    bits_free(&pipeline.block);
    bits_free(&pipeline.code);
    bits_free(&pipeline.outgoing);
    return status;
}
