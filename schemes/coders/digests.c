/* What a chunk store holds: each distinct chunk with an entry, and a reference for every chunk of
 * the sequence. The defaults are those of borg 1.2 without encryption or compression, from the
 * chapter "Data structures and file formats" of its manual (docs/chunkers.md). */
#include "schemes/codec/code_writer.h"

enum { ENTRY, REFERENCE };

/* In bytes. */
enum {
    LOG_ENTRY = 4 + 4 + 1 + 32, /* CRC, size, tag and key, before the data in a segment */
    ENVELOPE = 1 + 2,           /* the types of encryption and of compression */
    INDEX_BUCKET = 32 + 4 + 4,  /* key, segment and offset */
    /* The index grows when three quarters full, and a large one then only by a tenth. */
    INDEX_SHARE = (4 * INDEX_BUCKET + 2) / 3,
    LIST_ITEM = 40,       /* in a file's list of chunks: the key and two sizes */
    MOST_BYTES = 1 << 20, /* so that the bits of 2^40 chunks can be counted */
};

static const Parameter parameters[] = {
    [ENTRY] = {.name = "entry",
               .help = "the cost of a distinct chunk beyond its contents",
               .unit = UNIT_BITS,
               .most = UINT64_C(8) * MOST_BYTES,
               .preset = UINT64_C(8) * (LOG_ENTRY + ENVELOPE + INDEX_SHARE)},
    [REFERENCE] = {.name = "reference",
                   .help = "the cost of each chunk of the sequence",
                   .unit = UNIT_BITS,
                   .most = UINT64_C(8) * MOST_BYTES,
                   .preset = UINT64_C(8) * LIST_ITEM},
};

/* An entry holds the chunk's length, so it is counted where a code counts its lengths. */
static Status count_chunk(CodeWriter *writer, const Chunk *chunk) {
    const uint64_t *values = setting_coder_values(writer->setting);
    writer->tally.pointers += values[REFERENCE];
    if (chunk->is_new) {
        writer->tally.new_chunks += chunk->length;
        writer->tally.run_lengths += values[ENTRY];
    }
    return STATUS_OK;
}

/* The references give the length of the sequence. */
static Status clear_header(CodeWriter *writer) {
    writer->tally.header = 0;
    return STATUS_OK;
}

const Coder coder_digests = {
    .name = "digests",
    .help = "what a chunk store holds: the distinct chunks, an entry for each, and a reference for "
            "every chunk; it only counts",
    .parameters = PARAMETERS(parameters),
    .write = count_chunk,
    .finish = clear_header,
};
