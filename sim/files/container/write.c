#include "schemes/codec/encoder.h"
#include "sim/files/container/container.h"
#include "sim/files/container/cutter.h"
#include "sim/files/reader.h"

#include <pthread.h>

enum { BLOCK_BYTES = 1 << 21, BLOCK_BITS = 8 * BLOCK_BYTES };

/* With chunks this short on average, coding takes longer than reading and writing, so the thread
 * that reads also cuts; unless they can be so short that a block's cuts would dwarf it. */
enum { CUT_AHEAD_MEAN_BITS = 1024, CUT_AHEAD_SHORTEST_BITS = 16 };

/* The side that waits for the disk. While it is busy, nothing else touches it. */
typedef struct {
    Reader reader;
    const Setting *cuts_by; /* NULL to leave the cutting to the encoder */
    Bits open;              /* the chunk under way, if not */
    CutBlock incoming;
    bool has_ended; /* with that block */
    Packer packer;
    Bits outgoing;   /* code to be written */
    bool holds_back; /* the code goes to `held` until the input has ended */
    BitFile held;
    bool reads; /* the next block too, this time */
    bool is_busy;
    pthread_t thread;
    Status status;
    Error error;
} Transfer;

/* While one block is coded, the code of the one before is written and the one after is read. */
typedef struct {
    Transfer transfer;
    Encoder encoder;
    BitFile earlier; /* where long chunks are found again: the input, or a copy of the new ones */
    CutBlock block;  /* being coded */
    uint64_t bytes;  /* read so far, as the coding thread may know it */
    Bits code;       /* being added to */
    uint64_t size;   /* of the input; 0 if that is not known beforehand */
    unsigned threads;
    Progress progress;
} Pipeline;

static void exchange(Bits *a, Bits *b) {
    Bits kept = *a;
    *a = *b;
    *b = kept;
}

static Status transfer_read(Transfer *transfer) {
    Bits *block = &transfer->reader.block;
    TRY(reader_next(&transfer->reader, &transfer->error));
    transfer->has_ended = block->length == 0;
    if (transfer->cuts_by != NULL) {
        return cut_block(transfer->cuts_by, &transfer->open, block, &transfer->incoming);
    }
    exchange(block, &transfer->incoming.bits);
    return STATUS_OK;
}

static void *transfer_run(void *context) {
    Transfer *transfer = context;
    Bits *code = &transfer->outgoing;
    transfer->status = transfer->holds_back
                           ? bit_file_append(&transfer->held, code->words, 0, code->length)
                           : packer_add(&transfer->packer, code->words, 0, code->length);
    code->length = 0;
    if (transfer->status == STATUS_OK && transfer->reads) {
        transfer->status = transfer_read(transfer);
    }
    return NULL;
}

static Status transfer_wait(Transfer *transfer) {
    if (transfer->is_busy) {
        pthread_join(transfer->thread, NULL);
    }
    transfer->is_busy = false;
    return transfer->status;
}

/* Not OpenMP: its threads spin while they wait, and here one of them waits for the disk. */
static Status hand_over(Pipeline *pipeline, bool reads) {
    Transfer *transfer = &pipeline->transfer;
    TRY(transfer_wait(transfer));
    TRY(stop_status(transfer->reader.stop));
    exchange(&pipeline->code, &transfer->outgoing);
    transfer->reads = reads;
    transfer->is_busy = pipeline->threads > 1 &&
                        pthread_create(&transfer->thread, NULL, transfer_run, transfer) == 0;
    if (!transfer->is_busy) {
        transfer_run(transfer);
    }
    return STATUS_OK;
}

/* A chunk that is still to be read again counts as half done. */
static void show_progress(Pipeline *pipeline) {
    uint64_t done = pipeline->bytes - pipeline->encoder.writer.deferred_bits / 8 / 2;
    if (pipeline->size > 0) {
        progress_update(&pipeline->progress, (double)done / (double)pipeline->size);
    } else {
        progress_count(&pipeline->progress, pipeline->bytes, true);
    }
}

static Status take_code(void *pipeline) {
    show_progress(pipeline);
    return hand_over(pipeline, false);
}

/* What is held, and what the next block will take if it brings as many `new_entries` as the last or
 * ends the chunk under way. A control group kills a process that asks for too much. */
static double memory_needed(const Pipeline *pipeline, size_t new_entries) {
    const Transfer *transfer = &pipeline->transfer;
    const Encoder *encoder = &pipeline->encoder;
    uint64_t open = encoder->pending.length + transfer->open.length;
    size_t words = pipeline->earlier.tail.capacity + transfer->held.tail.capacity +
                   2 * (pipeline->code.capacity + pipeline->block.bits.capacity +
                        pipeline->block.cuts.capacity);
    size_t bytes = encoder_memory(encoder) + dictionary_growth(&encoder->dictionary, new_entries) +
                   new_entries * sizeof(DictionaryEntry) + words * sizeof(uint64_t) + 3 * open / 8;
    return (double)bytes;
}

static Status code_blocks(Pipeline *pipeline, double available) {
    Transfer *transfer = &pipeline->transfer;
    Encoder *encoder = &pipeline->encoder;
    for (bool is_last = false; !is_last;) {
        size_t entries = encoder->dictionary.entries.count;
        CutBlock block = transfer->incoming;
        transfer->incoming = pipeline->block;
        pipeline->block = block;
        is_last = transfer->has_ended;
        TRY(hand_over(pipeline, !is_last));
        if (transfer->cuts_by != NULL) {
            TRY(encoder_code(encoder, block.bits.words, 0, block.cuts.data, block.cuts.count));
        } else {
            TRY(encoder_feed(encoder, block.bits.words, block.bits.length));
        }
        TRY(transfer_wait(transfer));
        if (!transfer->has_ended &&
            memory_needed(pipeline, encoder->dictionary.entries.count - entries) >=
                CONTAINER_MEMORY_SHARE * available) {
            return STATUS_NO_MEMORY;
        }
        pipeline->bytes = transfer->reader.bytes;
        show_progress(pipeline);
    }
    if (transfer->reader.bytes > 0) {
        TRY(encoder_finish(encoder, &(Tally){0}));
    }
    TRY(hand_over(pipeline, false));
    return transfer_wait(transfer);
}

/* Codes the whole input, and makes sure that it was one version of it. */
static Status code_input(Pipeline *pipeline, double available, Error *error) {
    const Reader *reader = &pipeline->transfer.reader;
    const Input *input = &reader->inputs->files.data[0];
    Dictionary *dictionary = &pipeline->encoder.dictionary;
    dictionary->recall = (Recall){.read = bit_file_read,
                                  .keep = pipeline->size == 0 ? bit_file_append : NULL,
                                  .context = &pipeline->earlier,
                                  .from_bits = WINDOW_WORTH_BITS};
    pipeline->encoder.writer.overflow = (Overflow){BLOCK_BITS, take_code, pipeline};
    if (pipeline->size == 0) {
        Status status = code_blocks(pipeline, available);
        return dictionary->saw_change ? bit_file_changed(&pipeline->earlier) : status;
    }
    TRY(bit_file_open(&pipeline->earlier, input_open(input->path), input->path, pipeline->size,
                      error));
    Status status = code_blocks(pipeline, available);
    if (dictionary->saw_change || (status == STATUS_OK && reader->bytes != pipeline->size)) {
        return bit_file_changed(&pipeline->earlier);
    }
    return status == STATUS_OK ? input_check_unchanged(input, pipeline->earlier.file, error)
                               : status;
}

/* The code begins with the length of the input. */
static Status write_start(Packer *packer, const Setting *setting, uint64_t size) {
    TRY(header_write(setting, &packer->pending));
    return size > 0 ? gamma_write(&packer->pending, 8 * size) : STATUS_OK;
}

static Status write_held(Pipeline *pipeline) {
    Transfer *transfer = &pipeline->transfer;
    Bits *piece = &transfer->outgoing;
    uint64_t length = bit_file_length(&transfer->held);
    bit_file_free(&pipeline->earlier);
    progress_finish(&pipeline->progress);
    pipeline->progress = progress_start("encode, writing", pipeline->progress.quiet);
    TRY(write_start(&transfer->packer, &pipeline->encoder.setting, transfer->reader.bytes));
    for (uint64_t done = 0; done < length; done += BLOCK_BITS) {
        TRY(bit_file_read(&transfer->held, done, min_u64(BLOCK_BITS, length - done), piece));
        TRY(packer_add(&transfer->packer, piece->words, 0, piece->length));
        progress_update(&pipeline->progress, (double)done / (double)length);
    }
    return STATUS_OK;
}

static Status write_trailer(Packer *packer, const Setting *setting, uint64_t checksum) {
    uint64_t code_bits = packer_position(packer) - 8 * header_bytes(setting);
    TRY(packer_flush(packer));
    TRY(bits_append_number(&packer->pending, code_bits, 64));
    TRY(bits_append_number(&packer->pending, checksum, 64));
    TRY(packer_flush(packer));
    TRY(bits_append_number(&packer->pending, XXH3_64bits_digest(packer->hash), 64));
    return packer_flush(packer);
}

static Status write_all(Pipeline *pipeline, double available, Error *error) {
    Transfer *transfer = &pipeline->transfer;
    const Setting *setting = &pipeline->encoder.setting;
    if (!transfer->holds_back) {
        TRY(write_start(&transfer->packer, setting, pipeline->size));
    }
    TRY(code_input(pipeline, available, error));
    if (transfer->holds_back) {
        TRY(write_held(pipeline));
    }
    return write_trailer(&transfer->packer, setting, XXH3_64bits_digest(transfer->reader.hash));
}

Status container_write(const Setting *setting, const Inputs *inputs, ByteSink sink,
                       ContainerOptions options, Error *error) {
    Status status = STATUS_OK;
    Memory available = container_memory(options);
    Pipeline pipeline = {.earlier = bit_file_temporary(error),
                         .size = inputs->bytes > BLOCK_BYTES ? inputs->bytes
                                                             : 0, /* /proc and /sys misstate it */
                         .threads = options.threads,
                         .progress = progress_start("encode", options.quiet)};
    Transfer *transfer = &pipeline.transfer;
    transfer->holds_back = pipeline.size == 0 || options.is_final;
    if (options.threads > 1 && setting->mean_length <= CUT_AHEAD_MEAN_BITS &&
        setting->shortest >= CUT_AHEAD_SHORTEST_BITS) {
        transfer->cuts_by = setting;
    }
    transfer->held = bit_file_temporary(&transfer->error);
    encoder_init(&pipeline.encoder, setting, simd_best(), &pipeline.code);
    TRY_OUT(reader_init(&transfer->reader, inputs, BLOCK_BYTES, sink.stop));
    TRY_OUT(packer_init(&transfer->packer, sink, &transfer->error));
    status = write_all(&pipeline, available.bytes, error);
out:
    status = transfer_wait(transfer) != STATUS_OK ? transfer->status : status;
    progress_finish(&pipeline.progress);
    if (status == STATUS_NO_MEMORY) {
        status = FAIL(
            error, status, "%s: after %s, its chunks no longer fit in the memory available, %s",
            input_name(inputs->files.data[0].path).text,
            text_bytes((double)transfer->reader.bytes).text, memory_describe(available).text);
    } else if (transfer->error.message[0] != '\0') {
        *error = transfer->error;
    }
    reader_free(&transfer->reader);
    bits_free(&transfer->open);
    cut_block_free(&transfer->incoming);
    packer_free(&transfer->packer);
    bit_file_free(&transfer->held);
    bits_free(&transfer->outgoing);
    bit_file_free(&pipeline.earlier);
    encoder_free(&pipeline.encoder);
    cut_block_free(&pipeline.block);
    bits_free(&pipeline.code);
    return status;
}
