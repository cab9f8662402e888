#include "schemes/stream/dictionary.h"

#include <string.h>
#include <xxhash.h>

static size_t home_slot(const Dictionary *dictionary, uint64_t hash) {
    return hash >> (64 - dictionary->slot_bits);
}

static size_t next_slot(const Dictionary *dictionary, size_t slot) {
    return (slot + 1) & (((size_t)1 << dictionary->slot_bits) - 1);
}

static Status grow_slots(Dictionary *dictionary) {
    uint64_t *old = dictionary->slots;
    size_t old_size = old == NULL ? 0 : (size_t)1 << dictionary->slot_bits;
    unsigned bits = old == NULL ? 5 : dictionary->slot_bits + 1;
    uint64_t *slots = bits <= 32 ? array_zeroed((size_t)1 << bits, sizeof *slots) : NULL;
    if (slots == NULL) {
        return STATUS_NO_MEMORY;
    }
    dictionary->slots = slots;
    dictionary->slot_bits = bits;
    for (size_t i = 0; i < old_size; i++) {
        if (old[i] != 0) {
            size_t slot = home_slot(dictionary, old[i]);
            while (slots[slot] != 0) {
                slot = next_slot(dictionary, slot);
            }
            slots[slot] = old[i];
        }
    }
    free(old);
    return STATUS_OK;
}

static bool entry_equals(const Dictionary *dictionary, size_t rank, const uint64_t *chunk,
                         uint64_t length) {
    const DictionaryEntry *entry = &dictionary->entries.data[rank];
    const uint64_t *stored = dictionary->contents.data + entry->first_word;
    return entry->length == length && stored[0] == chunk[0] &&
           memcmp(stored, chunk, bits_word_count(length) * sizeof *chunk) == 0;
}

/* The hash is that of the chunk as it first was, so a sequence that has changed since cannot make
 * two different chunks look equal. */
static bool entry_recalls(const Dictionary *dictionary, size_t rank, const uint64_t *chunk,
                          uint64_t length, uint64_t hash) {
    const DictionaryEntry *entry = &dictionary->entries.data[rank];
    const uint64_t *stored = dictionary->contents.data + entry->first_word;
    return entry->length == length && stored[0] == hash &&
           dictionary->recall(dictionary->recall_context, stored[1], chunk, length);
}

Status dictionary_intern(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                         uint64_t length, uint32_t *rank, bool *is_new) {
    Numbers *contents = &dictionary->contents;
    size_t word_count = bits_word_count(length), count = dictionary->entries.count;
    TRY(ARRAY_RESERVE(contents, contents->count + word_count + BITS_SLACK));
    uint64_t *chunk = contents->data + contents->count;
    bits_extract(chunk, words, position, length);
    *is_new = false;
    dictionary->offered += length;
    bool kept = dictionary->recall == NULL || length < DICTIONARY_RECALL_BITS;
    if (kept && dictionary->expected < count &&
        entry_equals(dictionary, dictionary->expected, chunk, length)) {
        *rank = (uint32_t)dictionary->expected++;
        return STATUS_OK;
    }
    if (dictionary->slots == NULL || 2 * count >= (size_t)1 << dictionary->slot_bits) {
        TRY(grow_slots(dictionary));
    }
    uint64_t hash = XXH3_64bits(chunk, word_count * sizeof *chunk) + length * 0x9e3779b97f4a7c15;
    size_t slot = home_slot(dictionary, hash);
    for (; dictionary->slots[slot] != 0; slot = next_slot(dictionary, slot)) {
        *rank = (uint32_t)dictionary->slots[slot] - 1;
        if (dictionary->slots[slot] >> 32 == hash >> 32 &&
            (kept ? entry_equals(dictionary, *rank, chunk, length)
                  : entry_recalls(dictionary, *rank, chunk, length, hash))) {
            dictionary->expected = (size_t)*rank + 1;
            return STATUS_OK;
        }
    }
    TRY(ARRAY_PUSH(&dictionary->entries, (DictionaryEntry){contents->count, length}));
    if (!kept) {
        chunk[0] = hash;
        chunk[1] = dictionary->offered - length;
    }
    contents->count += kept ? word_count : 2;
    dictionary->slots[slot] = hash >> 32 << 32 | (count + 1);
    *rank = (uint32_t)count;
    *is_new = true;
    return STATUS_OK;
}

size_t dictionary_memory(const Dictionary *dictionary) {
    return dictionary->entries.count * sizeof(DictionaryEntry) +
           dictionary->contents.count * sizeof(uint64_t) +
           (sizeof *dictionary->slots << dictionary->slot_bits);
}

void dictionary_free(Dictionary *dictionary) {
    free(dictionary->entries.data);
    free(dictionary->contents.data);
    free(dictionary->slots);
    *dictionary = (Dictionary){0};
}
