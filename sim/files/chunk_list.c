#include "sim/files/chunk_list.h"

#include "model/packing.h"
#include "sim/base/process/machine.h"
#include "sim/files/reader.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

enum { BLOCK_BYTES = 1 << 18 };

typedef struct {
    Reader reader;
    Bits pending;    /* from the start of the chunk under way */
    uint64_t listed; /* the bits before that */
    Numbers cuts;
    Bits copy; /* of one chunk, as a file would have it */
} Lister;

static void print_bytes(uint64_t bits) {
    static const char *const eighths[] = {"", ".125", ".25", ".375", ".5", ".625", ".75", ".875"};
    printf("%" PRIu64 "%s ", bits / 8, eighths[bits % 8]);
}

static Status print_chunk(Lister *lister, uint64_t start, uint64_t length) {
    Bits *copy = &lister->copy;
    copy->length = 0;
    TRY(bits_append(copy, lister->pending.words, start, length));
    packing_convert(copy->words, bits_word_count(length), simd_best());
    XXH128_hash_t hash = XXH3_128bits(copy->words, (length + 7) / 8);
    print_bytes(lister->listed);
    print_bytes(length);
    printf("%016" PRIx64 "%016" PRIx64 "\n", hash.high64, hash.low64);
    lister->listed += length;
    return STATUS_OK;
}

/* Prints the chunks that the reader's block settles, or all that are left if it is empty. */
static Status list_block(Lister *lister, const Setting *setting, Simd simd) {
    const Bits *block = &lister->reader.block;
    Bits *pending = &lister->pending;
    uint64_t scanned = pending->length, start = 0;
    lister->cuts.count = 0;
    TRY(bits_append(pending, block->words, 0, block->length));
    if (block->length > 0) {
        TRY(setting_find_cuts(setting, pending->words, 0, scanned, pending->length, simd,
                              &lister->cuts));
    } else {
        TRY(setting_final_cuts(setting, pending->words, pending->length, &lister->cuts));
    }
    ARRAY_FOR_EACH(cut, &lister->cuts) {
        TRY(print_chunk(lister, start, *cut - start));
        start = *cut;
    }
    if (start > 0) {
        pending->length -= start;
        bits_extract(pending->words, pending->words, start, pending->length);
    }
    return STATUS_OK;
}

Status chunk_list_print(const Setting *setting, const Inputs *inputs, Simd simd, Error *error) {
    Status status = STATUS_OK;
    Lister lister = {0};
    Memory available = machine_available();
    TRY_OUT(reader_init(&lister.reader, inputs, BLOCK_BYTES, NULL));
    do {
        TRY_OUT(reader_next(&lister.reader, error));
        /* A chunk is held twice, in buffers that grow by doubling. */
        if (4 * (double)lister.pending.length / 8 >= available.bytes) {
            status = STATUS_NO_MEMORY;
            goto out;
        }
        TRY_OUT(list_block(&lister, setting, simd));
        if (ferror(stdout)) {
            status =
                FAIL(error, STATUS_FAILED, "standard output: cannot write: %s", strerror(errno));
        }
    } while (status == STATUS_OK && lister.reader.block.length > 0);
out:
    if (status == STATUS_NO_MEMORY) {
        status = FAIL(error, status, "%s: the chunk at byte %" PRIu64 " is too long to hold in %s",
                      input_name(inputs->files.data[0].path).text, lister.listed / 8,
                      memory_describe(available).text);
    }
    reader_free(&lister.reader);
    bits_free(&lister.pending);
    bits_free(&lister.copy);
    free(lister.cuts.data);
    return status;
}
