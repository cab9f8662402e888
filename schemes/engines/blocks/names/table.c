#include "schemes/engines/blocks/names/table.h"

#include <string.h>

Status name_table_init(NameTable *table, size_t size, size_t value_bytes) {
    *table = (NameTable){.size = max_u64(size, 16), .slot_bytes = sizeof(uint64_t) + value_bytes};
    table->slots = array_zeroed(table->size, table->slot_bytes);
    return table->slots != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

static uint64_t slot_check(const unsigned char *slot) {
    uint64_t check = 0;
    memcpy(&check, slot, sizeof check);
    return check;
}

/* The slot that holds the name, or the free one where it belongs. */
static unsigned char *probe(const NameTable *table, Name name, uint64_t *passed) {
    unsigned char *slot = table->slots + name_table_home(table, name) * table->slot_bytes;
    const unsigned char *end = table->slots + table->size * table->slot_bytes;
    while (slot_check(slot) != 0 && slot_check(slot) != name.check) {
        ++*passed;
        slot += table->slot_bytes;
        slot = slot == end ? table->slots : slot;
    }
    return slot;
}

static Status put_larger_in_front(NameTable *table) {
    NameTable *older = malloc(sizeof *older);
    if (older == NULL) {
        return STATUS_NO_MEMORY;
    }
    *older = *table;
    Status status = name_table_init(table, 2 * older->size, older->slot_bytes - sizeof(uint64_t));
    table->older = older;
    table->comparisons = older->comparisons;
    return status;
}

/* The slot that holds the name in any generation, or else the free one in the newest. */
static unsigned char *locate(const NameTable *table, Name name, uint64_t *passed) {
    unsigned char *newest = probe(table, name, passed), *slot = newest;
    for (const NameTable *older = table->older; older != NULL && slot_check(slot) == 0;
         older = older->older) {
        slot = probe(older, name, passed);
    }
    return slot_check(slot) != 0 ? slot : newest;
}

Status name_table_intern(NameTable *table, Name name, uint64_t *value, bool *is_new) {
    uint64_t passed = 0;
    name.check += name.check == 0; /* 0 would read as a free slot */
    unsigned char *slot = locate(table, name, &passed);
    *is_new = slot_check(slot) == 0;
    if (!*is_new) {
        *value = 0;
        for (size_t i = table->slot_bytes; i-- > sizeof name.check;) {
            *value = *value << 8 | slot[i];
        }
        return STATUS_OK;
    }
    memcpy(slot, &name.check, sizeof name.check);
    for (size_t i = sizeof name.check; i < table->slot_bytes; i++) {
        slot[i] = (unsigned char)(*value >> 8 * (i - sizeof name.check));
    }
    table->comparisons += passed;
    return ++table->used * 10 < table->size * 9 ? STATUS_OK : put_larger_in_front(table);
}

void name_table_free(NameTable *table) {
    free(table->slots);
    for (NameTable *older = table->older, *next = NULL; older != NULL; older = next) {
        next = older->older;
        free(older->slots);
        free(older);
    }
    *table = (NameTable){0};
}
