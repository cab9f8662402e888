#include "schemes/codec/dictionary.h"

#include "model/base/hash.h"

/* A chunk this short may have come before by chance, and says little about the one after it. */
enum { CHANCE_BITS = 64 };

/* A smaller table is in the cache anyway, and a longer chunk costs more to hash than to wait for.
 */
enum { PREFETCH_SLOT_BITS = 16, PREFETCH_CHUNK_BITS = 1 << 13 };

static size_t home_slot(const Dictionary *dictionary, uint64_t hash) {
    return hash >> (64 - dictionary->slot_bits);
}

static size_t next_slot(const Dictionary *dictionary, size_t slot) {
    return (slot + 1) & (((size_t)1 << dictionary->slot_bits) - 1);
}

Status dictionary_reserve(Dictionary *dictionary, size_t count) {
    unsigned bits = bits_needed(max_u64(count, 16) - 1) + 1; /* at most half full */
    if (dictionary->slots != NULL && bits <= dictionary->slot_bits) {
        return STATUS_OK;
    }
    uint64_t *old = dictionary->slots;
    size_t old_size = old == NULL ? 0 : (size_t)1 << dictionary->slot_bits;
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

/* Of a chunk that starts a word. What follows it in its last word does not count. */
static uint64_t hash_of(const uint64_t *chunk, uint64_t length) {
    uint64_t rest = length % 64 != 0 ? bits_low(chunk[length / 64], length % 64) : 0;
    return XXH3_64bits(chunk, length / 64 * sizeof *chunk) + rest * 0x9e3779b97f4a7c15 +
           length * 0xbf58476d1ce4e5b9;
}

static bool is_recalled(const Dictionary *dictionary, uint64_t length) {
    return dictionary->recall.matches != NULL && length >= dictionary->recall.from_bits;
}

/* `hash` is the chunk's, or NULL if that is not known yet. An entry's hash is that of its chunk as
 * it first was, so a sequence that has changed since cannot make two different chunks look equal.
 */
static bool entry_equals(const Dictionary *dictionary, size_t rank, const uint64_t *words,
                         uint64_t position, uint64_t length, const uint64_t *hash) {
    const DictionaryEntry *entry = &dictionary->entries.data[rank];
    const uint64_t *stored = dictionary->contents.data + entry->first_word;
    const Recall *recall = &dictionary->recall;
    if (entry->length != length) {
        return false;
    }
    if (!is_recalled(dictionary, length)) {
        return bits_match(stored, 0, words, position, length);
    }
    return (hash != NULL ? stored[0] == *hash : !recall->may_change) &&
           recall->matches(recall->context, stored[1], words, position, length);
}

Status dictionary_intern(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                         uint64_t length, uint32_t *rank, bool *is_new) {
    Numbers *contents = &dictionary->contents;
    size_t word_count = bits_word_count(length), count = dictionary->entries.count;
    *is_new = false;
    dictionary->offered += length;
    if (dictionary->expected < count &&
        entry_equals(dictionary, dictionary->expected, words, position, length, NULL)) {
        *rank = (uint32_t)dictionary->expected++;
        return STATUS_OK;
    }
    if (dictionary->slots == NULL || 2 * count >= (size_t)1 << dictionary->slot_bits) {
        TRY(dictionary_reserve(dictionary, count + 1));
    }
    bool recalled = is_recalled(dictionary, length), in_place = recalled && position % 64 == 0;
    TRY(ARRAY_RESERVE(contents, contents->count + (in_place ? 2 : word_count) + BITS_SLACK));
    uint64_t *stored = contents->data + contents->count;
    if (!in_place) {
        bits_extract(stored, words, position, length);
    }
    uint64_t hash = hash_of(in_place ? words + position / 64 : stored, length);
    size_t slot = home_slot(dictionary, hash);
    for (; dictionary->slots[slot] != 0; slot = next_slot(dictionary, slot)) {
        *rank = (uint32_t)dictionary->slots[slot] - 1;
        if (dictionary->slots[slot] >> 32 == hash >> 32 &&
            entry_equals(dictionary, *rank, words, position, length, &hash)) {
            dictionary->expected = length > CHANCE_BITS ? (size_t)*rank + 1 : dictionary->expected;
            return STATUS_OK;
        }
    }
    TRY(ARRAY_PUSH(&dictionary->entries, (DictionaryEntry){contents->count, length}));
    if (recalled) {
        stored[0] = hash;
        stored[1] = dictionary->offered - length;
    }
    contents->count += recalled ? 2 : word_count;
    dictionary->slots[slot] = hash >> 32 << 32 | (count + 1);
    *rank = (uint32_t)count;
    *is_new = true;
    return STATUS_OK;
}

/* The requests go out in one burst, so that their TLB misses overlap as well. */
void dictionary_prefetch(const Dictionary *dictionary, const uint64_t *words, const uint64_t *cuts,
                         size_t count) {
    size_t slots[DICTIONARY_PREFETCH_MOST], found = 0;
    for (size_t i = 0; i < count && dictionary->slot_bits >= PREFETCH_SLOT_BITS; i++) {
        uint64_t chunk[PREFETCH_CHUNK_BITS / 64], length = cuts[i + 1] - cuts[i];
        if (length <= PREFETCH_CHUNK_BITS) {
            bits_extract(chunk, words, cuts[i], length);
            slots[found++] = home_slot(dictionary, hash_of(chunk, length));
        }
    }
    for (size_t i = 0; i < found; i++) {
        __builtin_prefetch(&dictionary->slots[slots[i]]);
    }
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
