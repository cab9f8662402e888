/* A set of names, each with an optional value. A slot keeps only the name's 64-bit check, so the
 * table cannot be rehashed: it is sized beforehand, and if it does fill up, a larger one is put in
 * front of it. */
#ifndef SCHEMES_ENGINES_BLOCKS_NAMES_TABLE_H
#define SCHEMES_ENGINES_BLOCKS_NAMES_TABLE_H

#include "schemes/engines/blocks/names/name.h"

typedef struct NameTable {
    unsigned char *slots;
    size_t size, used;
    size_t slot_bytes;
    uint64_t comparisons; /* of a new name with another's check: each errs with chance 2^-64 */
    struct NameTable *older;
} NameTable;

/* `size` slots, with values of `value_bytes` <= 8 bytes. */
Status name_table_init(NameTable *table, size_t size, size_t value_bytes);

/* Adds the name with `*value` if it is new; otherwise fetches its value. */
Status name_table_intern(NameTable *table, Name name, uint64_t *value, bool *is_new);

enum { NAME_TABLE_AHEAD = 24 }; /* how many names ahead to prefetch */

static inline size_t name_table_home(const NameTable *table, Name name) {
    return (size_t)((Bits128)name.home * table->size >> 64);
}

/* In a table this full, a new name often passes a dozen slots. */
static inline void name_table_prefetch(const NameTable *table, Name name) {
    const unsigned char *slot = table->slots + name_table_home(table, name) * table->slot_bytes;
    __builtin_prefetch(slot);
    __builtin_prefetch(slot + 64);
    __builtin_prefetch(slot + 128);
}

void name_table_free(NameTable *table);

#endif
