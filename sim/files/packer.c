#include "sim/files/packer.h"

#include "model/packing.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>

/* Little enough to stay in the cache between converting, hashing and writing. */
enum { PIECE_BYTES = 1 << 18, PIECE_BITS = 8 * PIECE_BYTES };

enum { WRITEBACK_BYTES = 1 << 23, CACHED_BYTES = 1 << 25 };

Status packer_init(Packer *packer, ByteSink sink, Error *error) {
    *packer = (Packer){.sink = sink, .hash = XXH3_createState(), .error = error};
    if (packer->hash == NULL) {
        return STATUS_NO_MEMORY;
    }
    XXH3_64bits_reset(packer->hash);
    return bits_reserve(&packer->pending, 0);
}

/* Sets the disk to work, so that little is left to wait for at the end, and frees the pages that it
 * has finished with, so that a large output does not fill the memory. Both fail on a pipe. */
static void write_back(int file, uint64_t written) {
    (void)sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE);
    if (written > CACHED_BYTES) {
        (void)posix_fadvise(file, 0, (off_t)(written - CACHED_BYTES), POSIX_FADV_DONTNEED);
    }
}

/* Spoils the first `size` bytes that are pending. */
static Status write_pending(Packer *packer, size_t size) {
    const ByteSink *sink = &packer->sink;
    for (size_t done = 0; done < size; done += PIECE_BYTES) {
        uint64_t *words = packer->pending.words + done / 8;
        size_t piece = min_u64(PIECE_BYTES, size - done);
        TRY(stop_status(sink->stop));
        packing_convert(words, bits_word_count(8 * piece), simd_best());
        XXH3_64bits_update(packer->hash, words, piece);
        if (sink->stream != NULL && fwrite(words, 1, piece, sink->stream) != piece) {
            return FAIL(packer->error, STATUS_FAILED, "%s: cannot write: %s", sink->name,
                        strerror(errno));
        }
        packer->bytes += piece;
        if (sink->stream != NULL && packer->bytes % WRITEBACK_BYTES == 0) {
            write_back(fileno(sink->stream), packer->bytes);
        }
    }
    return STATUS_OK;
}

/* Writes most of what is pending, once that is worth a call to the system. */
static Status drain(Packer *packer) {
    Bits *pending = &packer->pending;
    uint64_t whole = pending->length / PIECE_BITS * PIECE_BITS;
    if (whole > 0) {
        TRY(write_pending(packer, whole / 8));
        pending->length -= whole;
        bits_extract(pending->words, pending->words, whole, pending->length);
    }
    return STATUS_OK;
}

Status packer_add(void *packer, const uint64_t *words, uint64_t position, uint64_t length) {
    for (uint64_t done = 0; done < length; done += PIECE_BITS) {
        TRY(bits_append(&((Packer *)packer)->pending, words, position + done,
                        min_u64(PIECE_BITS, length - done)));
        TRY(drain(packer));
    }
    return STATUS_OK;
}

Status packer_flush(Packer *packer) {
    TRY(write_pending(packer, (packer->pending.length + 7) / 8));
    packer->pending.length = 0;
    return STATUS_OK;
}

void packer_free(Packer *packer) {
    bits_free(&packer->pending);
    XXH3_freeState(packer->hash);
    *packer = (Packer){0};
}
