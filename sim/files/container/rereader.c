#include "sim/files/container/rereader.h"

#include "model/packing.h"
#include "sim/files/inputs.h"

#include <errno.h>
#include <unistd.h>

enum { PIECE_BITS = 1 << 19 };

/* A shorter chunk is not worth a call to the system. */
enum { REREAD_FROM_BITS = 4096 };

Status rereader_open(Rereader *rereader, const char *path, Error *error) {
    *rereader = (Rereader){.file = input_open(path)};
    if (rereader->file < 0 || (rereader->origin = lseek(rereader->file, 0, SEEK_CUR)) < 0) {
        return input_refuse(path, errno, error);
    }
    return bits_reserve(&rereader->piece, PIECE_BITS + 8);
}

static bool piece_equals(Rereader *rereader, uint64_t start, const uint64_t *words,
                         uint64_t position, uint64_t count) {
    Bits *piece = &rereader->piece;
    size_t size = (start % 8 + count + 7) / 8;
    ssize_t got = pread(rereader->file, piece->words, size, rereader->origin + (off_t)(start / 8));
    if (got != (ssize_t)size) {
        rereader->cause = got < 0 ? errno : ENODATA;
        return false;
    }
    packing_adopt(piece, size);
    return bits_match(piece->words, start % 8, words, position, count);
}

static bool matches(void *context, uint64_t start, const uint64_t *words, uint64_t position,
                    uint64_t length) {
    for (uint64_t done = 0; done < length; done += PIECE_BITS) {
        if (!piece_equals(context, start + done, words, position + done,
                          min_u64(PIECE_BITS, length - done))) {
            return false;
        }
    }
    return true;
}

Recall rereader_recall(Rereader *rereader) {
    return (Recall){
        .matches = matches, .context = rereader, .from_bits = REREAD_FROM_BITS, .may_change = true};
}

void rereader_free(Rereader *rereader) {
    if (rereader->file >= 0) {
        close(rereader->file);
    }
    bits_free(&rereader->piece);
    rereader->file = -1;
}
