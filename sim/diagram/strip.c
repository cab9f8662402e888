#include "sim/diagram/strip.h"

#include "schemes/boundary.h"
#include "sim/base/text.h"

#include <string.h>

Status strip_add_block(Strip *strip, const char *text, Error *error) {
    size_t number = strip->block_ends.count + 1, bad = 0;
    uint64_t start = strip->bits.length;
    Status status = bits_append_text(&strip->bits, text, strlen(text), &bad);
    if (status == STATUS_BAD_INPUT) {
        Text character =
            text_format("%.*s", (int)max_u64(text_character_size(text + bad), 1), text + bad);
        return FAIL(error, status, "block %zu, character %zu: '%s' is not 0 or 1", number, bad + 1,
                    text_excerpt(character.text).text);
    }
    TRY(status);
    if (strip->bits.length == start) {
        return FAIL(error, STATUS_BAD_INPUT, "block %zu: empty; at least one bit is needed",
                    number);
    }
    if (strip->bits.length > STRIP_MOST_BITS) {
        return FAIL(error, STATUS_BAD_INPUT,
                    "block %zu: brings the total to %zu bits, and a diagram holds %d; "
                    "the command chunk cuts longer sequences",
                    number, (size_t)strip->bits.length, STRIP_MOST_BITS);
    }
    return ARRAY_PUSH(&strip->block_ends, strip->bits.length);
}

static bool same_bits(const Strip *strip, const StripChunk *a, const StripChunk *b) {
    const uint64_t *words = strip->bits.words, length = a->end - a->start;
    return b->end - b->start == length && bits_match(words, a->start, words, b->start, length);
}

/* The block that holds a bit. */
static size_t block_at(const Strip *strip, uint64_t position) {
    size_t block = 0;
    while (strip->block_ends.data[block] <= position) {
        block++;
    }
    return block;
}

static StripChunk describe(const Strip *strip, uint64_t start, uint64_t end) {
    const Setting *setting = &strip->setting;
    StripChunk chunk = {
        .start = start,
        .end = end,
        .block = block_at(strip, start),
        .whole = setting->chunker->next_cut(setting, strip->bits.words, start, end) != 0,
        .offset = strip->block_ends.data[block_at(strip, end - 1)] - end,
    };
    while (chunk.original < strip->chunks.count &&
           !same_bits(strip, &chunk, &strip->chunks.data[chunk.original])) {
        chunk.original++;
    }
    chunk.kind = chunk.original < strip->chunks.count ? CHUNK_REPEAT : CHUNK_NEW;
    return chunk;
}

Status strip_cut(Strip *strip) {
    Status status = STATUS_OK;
    Numbers cuts = {0};
    ChunkLabels labels = {0};
    TRY_OUT(setting_chunk(&strip->setting, &strip->bits, &cuts));
    for (size_t b = 0; strip->setting.anchor != 0 && b < strip->block_ends.count; b++) {
        TRY_OUT(boundary_label(&strip->setting, strip->bits.words, &cuts,
                               strip_block_start(strip, b), strip->block_ends.data[b], &labels));
    }
    for (size_t c = 0; c < cuts.count; c++) {
        StripChunk chunk = describe(strip, c == 0 ? 0 : cuts.data[c - 1], cuts.data[c]);
        if (c < labels.count) {
            chunk.kind = labels.data[c].interior_by_place     ? CHUNK_INTERIOR
                         : labels.data[c].interior_by_content ? CHUNK_INTERIOR_BY_CONTENT
                                                              : CHUNK_BOUNDARY;
        }
        TRY_OUT(ARRAY_PUSH(&strip->chunks, chunk));
    }
out:
    free(cuts.data);
    free(labels.data);
    return status;
}

size_t strip_count(const Strip *strip, size_t block, ChunkKind kind) {
    size_t count = 0;
    for (size_t c = 0; c < strip->chunks.count; c++) {
        const StripChunk *chunk = &strip->chunks.data[c];
        count += chunk->kind == kind && (block == SIZE_MAX || chunk->block == block);
    }
    return count;
}

size_t strip_distinct(const Strip *strip) {
    size_t count = 0;
    for (size_t c = 0; c < strip->chunks.count; c++) {
        count += strip->chunks.data[c].original == c;
    }
    return count;
}

void strip_free(Strip *strip) {
    bits_free(&strip->bits);
    free(strip->block_ends.data);
    free(strip->chunks.data);
    *strip = (Strip){0};
}
