/* Puts a batch's short chunks in the name table ahead of the walk, in the order of their slots.
 * With a table of gigabytes that is over twice as fast as probing it at random. Equal chunks keep
 * their order, so the first one is filed. Only a chunk at a seam can come before a filed one, and
 * the counter then takes the entry back. */
#ifndef SCHEMES_BLOCKS_PREFILE_H
#define SCHEMES_BLOCKS_PREFILE_H

#include "schemes/blocks/counting/history.h"
#include "schemes/blocks/names/table.h"
#include "schemes/blocks/summary.h"

typedef struct {
    Name name;
    uint64_t id;
    ShortChunk *chunk;
} Filing;

typedef ARRAY(Filing) Filings;

/* The `count` sets summarise consecutive symbols from `first_symbol` on. `room` is scratch space
 * that the caller keeps and frees. */
Status prefile(NameTable *table, const History *history, Summaries *const *sets, size_t count,
               uint32_t first_symbol, Filings *room);

#endif
