#include "schemes/blocks/counting/prefile.h"

enum { BUCKET_BITS = 8, BUCKETS = 1 << BUCKET_BITS };

static size_t bucket_of(const ShortChunk *chunk) {
    return chunk->name.home >> (64 - BUCKET_BITS);
}

/* A counting sort, which is stable. */
static Status sort_by_slot(const History *history, Summaries *const *sets, size_t count,
                           uint32_t symbol, Filings *sorted) {
    size_t next[BUCKETS + 1] = {0};
    for (size_t set = 0; set < count; set++) {
        for (size_t i = 0; i < sets[set]->shorts.count; i++) {
            next[bucket_of(&sets[set]->shorts.data[i]) + 1]++;
        }
    }
    for (size_t bucket = 0; bucket < BUCKETS; bucket++) {
        next[bucket + 1] += next[bucket];
    }
    TRY(ARRAY_RESERVE(sorted, next[BUCKETS]));
    sorted->count = next[BUCKETS];
    for (size_t set = 0; set < count; set++) {
        for (size_t index = 0, i = 0; index < sets[set]->outlines.count; index++, symbol++) {
            for (; i < sets[set]->shorts_end.data[index]; i++) {
                ShortChunk *chunk = &sets[set]->shorts.data[i];
                chunk->is_filed = true;
                sorted->data[next[bucket_of(chunk)]++] =
                    (Filing){chunk->name, history_body_id(history, symbol, chunk->index), chunk};
            }
        }
    }
    return STATUS_OK;
}

Status prefile(NameTable *table, const History *history, Summaries *const *sets, size_t count,
               uint32_t first_symbol, Filings *room) {
    TRY(sort_by_slot(history, sets, count, first_symbol, room));
    for (size_t i = 0; i < room->count; i++) {
        Filing *filing = &room->data[i];
        bool is_new = false;
        if (i + NAME_TABLE_AHEAD < room->count) {
            name_table_prefetch(table, filing[NAME_TABLE_AHEAD].name);
        }
        TRY(name_table_intern(table, filing->name, &filing->id, &is_new));
        if (!is_new) {
            filing->chunk->is_filed = false;
        }
    }
    return STATUS_OK;
}
