#include "schemes/blocks/name_table.h"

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

Status name_table_intern(NameTable *table, Name name, uint64_t *value, bool *is_new) {
    size_t value_bytes = table->slot_bytes - sizeof name.check;
    uint64_t passed = 0;
    name.check += name.check == 0;
    unsigned char *free_slot = probe(table, name, &passed);
    const unsigned char *slot = free_slot;
    for (const NameTable *older = table->older; older != NULL && slot_check(slot) == 0;
         older = older->older) {
        slot = probe(older, name, &passed);
    }
    *is_new = slot_check(slot) == 0;
    if (!*is_new) {
        *value = 0;
        for (size_t i = 0; i < value_bytes; i++) {
            *value |= (uint64_t)slot[sizeof name.check + i] << 8 * i;
        }
        return STATUS_OK;
    }
    memcpy(free_slot, &name.check, sizeof name.check);
    for (size_t i = 0; i < value_bytes; i++) {
        free_slot[sizeof name.check + i] = (unsigned char)(*value >> 8 * i);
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
