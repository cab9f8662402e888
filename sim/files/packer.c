#include "sim/files/packer.h"

#include "model/packing.h"
#include "sim/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Little enough to stay in the cache between converting, hashing and writing. */
enum { PIECE_BYTES = 1 << 18, PIECE_BITS = 8 * PIECE_BYTES };

/* The block of the common file systems, and so the smallest hole. */
enum { HOLE_BYTES = 4096 };

enum { WRITEBACK_BYTES = 1 << 23 };

Status packer_init(Packer *packer, ByteSink sink, Error *error) {
    *packer = (Packer){.sink = sink, .hash = XXH3_createState(), .error = error};
    if (packer->hash == NULL) {
        return STATUS_NO_MEMORY;
    }
    XXH3_64bits_reset(packer->hash);
    return bits_reserve(&packer->pending, 0);
}

void packer_leave_holes(Packer *packer, uint64_t room) {
    struct stat found;
    int file = packer->sink.stream != NULL ? fileno(packer->sink.stream) : -1;
    packer->room = room;
    packer->leaves_holes = packer->sink.stream == NULL;
    if (file >= 0 && fstat(file, &found) == 0 && S_ISREG(found.st_mode) &&
        (fcntl(file, F_GETFL) & O_APPEND) == 0) {
        packer->leaves_holes = lseek(file, 0, SEEK_CUR) >= found.st_size;
    }
}

static Status cannot_write(const Packer *packer) {
    return FAIL(packer->error, STATUS_FAILED, "%s: cannot write: %s", packer->sink.name,
                strerror(errno));
}

/* Goes past the hole under way, and writes. */
static Status store(Packer *packer, const char *bytes, size_t size) {
    FILE *stream = packer->sink.stream;
    off_t hole = (off_t)packer->skipped;
    packer->skipped = 0;
    packer->stored += size;
    if (stream == NULL) {
        return packer->leaves_holes && packer->stored > packer->room
                   ? FAIL(packer->error, STATUS_FAILED,
                          "%s: needs more than the %s that is free on its disk", packer->sink.name,
                          text_bytes((double)packer->room).text)
                   : STATUS_OK;
    }
    return (hole == 0 || fseeko(stream, hole, SEEK_CUR) == 0) &&
                   fwrite(bytes, 1, size, stream) == size
               ? STATUS_OK
               : cannot_write(packer);
}

static bool is_zero(const char *block) {
    return block[0] == 0 && memcmp(block, block + 1, HOLE_BYTES - 1) == 0;
}

static Status store_around_holes(Packer *packer, const char *bytes, size_t size) {
    size_t start = 0;
    for (size_t at = 0; packer->leaves_holes && at + HOLE_BYTES <= size; at += HOLE_BYTES) {
        if (is_zero(bytes + at)) {
            if (at > start) {
                TRY(store(packer, bytes + start, at - start));
            }
            packer->skipped += HOLE_BYTES;
            start = at + HOLE_BYTES;
        }
    }
    return size > start ? store(packer, bytes + start, size - start) : STATUS_OK;
}

/* A hole at the end is there only once the file is given its size. */
static Status end_hole(Packer *packer) {
    FILE *stream = packer->sink.stream;
    struct stat found;
    if (packer->skipped == 0 || stream == NULL) {
        return STATUS_OK;
    }
    TRY(store(packer, "", 0));
    off_t end = ftello(stream);
    return end >= 0 && fstat(fileno(stream), &found) == 0 &&
                   (found.st_size >= end || ftruncate(fileno(stream), end) == 0)
               ? STATUS_OK
               : cannot_write(packer);
}

static Status check_sync(const Packer *packer, int cause) {
    errno = cause;
    return cause == 0 ? STATUS_OK : cannot_write(packer);
}

/* Writes `size` <= PIECE_BYTES bytes of `words`, and spoils as many that are pending. */
static Status write_piece(Packer *packer, const uint64_t *words, size_t size) {
    const ByteSink *sink = &packer->sink;
    TRY(stop_status(sink->stop));
    packing_copy(packer->pending.words, words, bits_word_count(8 * size), simd_best());
    XXH3_64bits_update(packer->hash, packer->pending.words, size);
    TRY(store_around_holes(packer, (const char *)packer->pending.words, size));
    packer->bytes += size;
    if (sink->stream != NULL && packer->bytes % WRITEBACK_BYTES == 0) {
        return check_sync(packer, write_back_advance(&packer->write_back, fileno(sink->stream),
                                                     packer->bytes, sink->is_synced));
    }
    return STATUS_OK;
}

/* Spoils the first `size` bytes that are pending. */
static Status write_pending(Packer *packer, size_t size) {
    for (size_t done = 0; done < size; done += PIECE_BYTES) {
        TRY(write_piece(packer, packer->pending.words + done / 8,
                        min_u64(PIECE_BYTES, size - done)));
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

Status packer_add(void *context, const uint64_t *words, uint64_t position, uint64_t length) {
    Packer *packer = context;
    for (uint64_t done = 0; done < length; done += PIECE_BITS) {
        uint64_t count = min_u64(PIECE_BITS, length - done);
        if (count == PIECE_BITS && packer->pending.length == 0 && position % 64 == 0) {
            TRY(bits_reserve(&packer->pending, PIECE_BITS));
            TRY(write_piece(packer, words + (position + done) / 64, PIECE_BYTES));
        } else {
            TRY(bits_append(&packer->pending, words, position + done, count));
            TRY(drain(packer));
        }
    }
    return STATUS_OK;
}

Status packer_flush(Packer *packer) {
    TRY(write_pending(packer, (packer->pending.length + 7) / 8));
    packer->pending.length = 0;
    TRY(end_hole(packer));
    return check_sync(packer, write_back_wait(&packer->write_back));
}

void packer_free(Packer *packer) {
    (void)write_back_wait(&packer->write_back);
    bits_free(&packer->pending);
    XXH3_freeState(packer->hash);
    *packer = (Packer){0};
}
