#include "schemes/codec/dictionary.h"

#include "model/base/hash.h"

/* A chunk this short may have come before by chance, and says little about the one after it. */
enum { CHANCE_BITS = 64 };

enum { KEY_BITS = 128 };

/* Up to here, a chunk is hashed where it lies. A longer one repays being moved to a word's start.
 */
enum { SHORT_HASH_BITS = 1024 };

/* After some unexpected chunks in a row, the next ones are looked up as a group, so that their
 * cache misses overlap. Its lines must fit in the first-level cache. The longer the chunks, the
 * more it costs to hash some that were expected after all, so each miss allows for so many bits a
 * chunk. */
enum { GROUP_CHUNKS = 128, GROUP_AFTER = 6, GROUP_BITS_PER_MISS = 128, MOST_MISSES = 64 };

/* A smaller group costs more to set up than it saves. */
enum { FEWEST_IN_GROUP = 32 };

static size_t home_slot(const Dictionary *dictionary, uint64_t hash) {
    return hash >> (64 - dictionary->slot_bits);
}

static size_t next_slot(const Dictionary *dictionary, size_t slot) {
    return (slot + 1) & (((size_t)1 << dictionary->slot_bits) - 1);
}

/* The table is at most half full. */
static unsigned slot_bits_for(size_t count) {
    return bits_needed(max_u64(count, 16) - 1) + 1;
}

Status dictionary_reserve(Dictionary *dictionary, size_t count) {
    unsigned bits = slot_bits_for(count);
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

static uint64_t mix(uint64_t value) {
    Bits128 product = (Bits128)value * 0x9e3779b97f4a7c15;
    return (uint64_t)(product >> 64) ^ (uint64_t)product;
}

/* The first KEY_BITS of a chunk, without a branch on its length. */
static inline DictionaryEntry entry_of(const uint64_t *words, uint64_t position, uint64_t length) {
    uint64_t part = (UINT64_C(1) << length % 64) - 1;
    uint64_t low = -(uint64_t)(length >= 64), high = -(uint64_t)(length >= 128);
    return (DictionaryEntry){{bits_peek(words, position) & (part | low),
                              bits_peek(words, position + 64) & low & (part | high)},
                             length};
}

static inline uint64_t hash_key(const DictionaryEntry *entry, uint64_t seed) {
    return mix(mix(entry->key[0] + seed * 0xbf58476d1ce4e5b9) ^ entry->key[1]);
}

static inline bool same_key(const DictionaryEntry *a, const DictionaryEntry *b) {
    return ((a->key[0] ^ b->key[0]) | (a->key[1] ^ b->key[1]) | (a->length ^ b->length)) == 0;
}

/* Of a chunk of more than KEY_BITS. The room after the contents serves as scratch. */
static Status hash_long(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                        uint64_t length, uint64_t *hash) {
    if (length <= SHORT_HASH_BITS) {
        DictionaryEntry last = entry_of(words, position + length - KEY_BITS, KEY_BITS);
        *hash = hash_key(&last, length);
        for (uint64_t done = 0; done + KEY_BITS < length; done += KEY_BITS) {
            DictionaryEntry piece = entry_of(words, position + done, KEY_BITS);
            *hash = hash_key(&piece, *hash);
        }
        return STATUS_OK;
    }
    const uint64_t *chunk = words + position / 64;
    if (position % 64 != 0) {
        Numbers *contents = &dictionary->contents;
        TRY(ARRAY_RESERVE(contents, contents->count + bits_word_count(length) + BITS_SLACK));
        bits_extract(contents->data + contents->count, words, position, length);
        chunk = contents->data + contents->count;
    }
    uint64_t rest = length % 64 != 0 ? bits_low(chunk[length / 64], length % 64) : 0;
    *hash = XXH3_64bits(chunk, length / 64 * sizeof *chunk) + rest * 0x9e3779b97f4a7c15 +
            length * 0xbf58476d1ce4e5b9;
    return STATUS_OK;
}

static bool is_recalled(const Dictionary *dictionary, uint64_t length) {
    return dictionary->recall.from_bits != 0 && length >= dictionary->recall.from_bits;
}

/* Leaves the entry's bits in `recalled`, and gives their position there. */
static Status recall_entry(Dictionary *dictionary, const DictionaryEntry *entry,
                           uint64_t *position) {
    BitWindow *window = &dictionary->recalled;
    window->source = dictionary->recall.read;
    window->context = dictionary->recall.context;
    TRY(bit_window_cover(window, entry->key[1], entry->length));
    *position = entry->key[1] - window->start;
    return STATUS_OK;
}

/* Compares a long entry with as many bits at `position`. */
static inline Status compare(Dictionary *dictionary, const DictionaryEntry *entry,
                             const uint64_t *words, uint64_t position, bool *equal) {
    const Recall *recall = &dictionary->recall;
    uint64_t length = entry->length, at = 0;
    if (!is_recalled(dictionary, length)) {
        *equal = bits_match(dictionary->contents.data + entry->key[1], 0, words, position, length);
    } else if (recall->matches != NULL) {
        *equal = recall->matches(recall->context, entry->key[1], words, position, length);
    } else {
        TRY(recall_entry(dictionary, entry, &at));
        *equal = bits_match(dictionary->recalled.bits.words, at, words, position, length);
    }
    return STATUS_OK;
}

/* Stores the bits of a long chunk, if they need to be, and gives their place. */
static Status store(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                    uint64_t length, uint64_t *place) {
    Numbers *contents = &dictionary->contents;
    if (!is_recalled(dictionary, length)) {
        *place = contents->count;
        TRY(ARRAY_RESERVE(contents, *place + bits_word_count(length) + BITS_SLACK));
        bits_extract(contents->data + *place, words, position, length);
        contents->count += bits_word_count(length);
    } else if (dictionary->recall.keep == NULL) {
        *place = dictionary->offered;
    } else {
        *place = dictionary->kept;
        dictionary->kept += length;
        return dictionary->recall.keep(dictionary->recall.context, words, position, length);
    }
    return STATUS_OK;
}

/* The search by hash. An entry's hash is that of its chunk as it first was, so a sequence that has
 * changed since cannot make two different chunks look equal. */
static Status find_or_add(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                          DictionaryEntry chunk, uint64_t hash, uint32_t *rank) {
    size_t count = dictionary->entries.count;
    if (dictionary->slots == NULL || 2 * count >= (size_t)1 << dictionary->slot_bits) {
        TRY(dictionary_reserve(dictionary, count + 1));
    }
    size_t slot = home_slot(dictionary, hash);
    for (; dictionary->slots[slot] != 0; slot = next_slot(dictionary, slot)) {
        if (dictionary->slots[slot] >> 32 != hash >> 32) {
            continue;
        }
        *rank = (uint32_t)dictionary->slots[slot] - 1;
        const DictionaryEntry *entry = &dictionary->entries.data[*rank];
        bool equal = chunk.length <= KEY_BITS && same_key(entry, &chunk);
        if (chunk.length > KEY_BITS && entry->length == chunk.length && entry->key[0] == hash) {
            TRY(compare(dictionary, entry, words, position, &equal));
        }
        if (equal) {
            return STATUS_OK;
        }
    }
    if (chunk.length > KEY_BITS) {
        chunk.key[0] = hash;
        TRY(store(dictionary, words, position, chunk.length, &chunk.key[1]));
    }
    TRY(ARRAY_PUSH(&dictionary->entries, chunk));
    dictionary->slots[slot] = hash >> 32 << 32 | (count + 1);
    *rank = (uint32_t)count;
    return STATUS_OK;
}

static inline Status try_expected(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                                  const DictionaryEntry *chunk, bool *found) {
    if (dictionary->expected >= dictionary->entries.count) {
        return STATUS_OK;
    }
    const DictionaryEntry *entry = &dictionary->entries.data[dictionary->expected];
    if (chunk->length <= KEY_BITS) {
        *found = same_key(entry, chunk);
        return STATUS_OK;
    }
    bool needs_hash = dictionary->recall.read != NULL && is_recalled(dictionary, chunk->length);
    return entry->length == chunk->length && !needs_hash
               ? compare(dictionary, entry, words, position, found)
               : STATUS_OK;
}

static inline Status intern_one(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                                uint64_t length, uint32_t *rank) {
    /* A long chunk needs no key, and its bits may be in another core's cache. */
    DictionaryEntry chunk = entry_of(words, position & -(uint64_t)(length <= KEY_BITS), length);
    size_t count = dictionary->entries.count;
    bool found = false;
    TRY(try_expected(dictionary, words, position, &chunk, &found));
    if (found) {
        *rank = (uint32_t)dictionary->expected++;
        dictionary->unexpected = 0;
    } else {
        uint64_t hash = hash_key(&chunk, length);
        if (length > KEY_BITS) {
            TRY(hash_long(dictionary, words, position, length, &hash));
        }
        TRY(find_or_add(dictionary, words, position, chunk, hash, rank));
        if (*rank < count && length > CHANCE_BITS) {
            dictionary->expected = (size_t)*rank + 1;
        }
        dictionary->unexpected += dictionary->unexpected < MOST_MISSES;
    }
    dictionary->offered += length;
    return STATUS_OK;
}

Status dictionary_intern(Dictionary *dictionary, const uint64_t *words, uint64_t position,
                         uint64_t length, uint32_t *rank, bool *is_new) {
    size_t count = dictionary->entries.count;
    TRY(intern_one(dictionary, words, position, length, rank));
    *is_new = *rank == count;
    return STATUS_OK;
}

/* Chunks on their way through the table. Each step asks for what the next will read. */
typedef struct {
    DictionaryEntry chunks[GROUP_CHUNKS];
    uint64_t hashes[GROUP_CHUNKS];
    uint8_t long_ones[GROUP_CHUNKS];
    size_t count, long_count;
} Group;

static Status group_hash(Group *group, Dictionary *dictionary, const uint64_t *words,
                         const uint64_t *cuts) {
    const uint64_t *slots = dictionary->slots;
    unsigned shift = 64 - dictionary->slot_bits;
    size_t long_count = 0;
    for (size_t i = 0; i < group->count; i++) {
        DictionaryEntry chunk = entry_of(words, cuts[i], cuts[i + 1] - cuts[i]);
        uint64_t hash = hash_key(&chunk, chunk.length), is_long = chunk.length > KEY_BITS;
        __builtin_prefetch(&slots[hash >> shift & (is_long - 1)]);
        group->chunks[i] = chunk;
        group->hashes[i] = hash;
        group->long_ones[long_count] = (uint8_t)i;
        long_count += is_long;
    }
    group->long_count = long_count;
    for (size_t k = 0; k < long_count; k++) {
        size_t i = group->long_ones[k];
        TRY(hash_long(dictionary, words, cuts[i], group->chunks[i].length, &group->hashes[i]));
        __builtin_prefetch(&slots[group->hashes[i] >> shift]);
    }
    return STATUS_OK;
}

/* Gives each chunk the rank of an entry, the right one if it is in its home slot or the next. */
static void group_guess(const Group *group, const Dictionary *dictionary, uint32_t *ranks) {
    const DictionaryEntry *entries = dictionary->entries.data;
    for (size_t i = 0; i < group->count; i++) {
        uint64_t hash = group->hashes[i];
        size_t slot = home_slot(dictionary, hash);
        slot = (slot + ((dictionary->slots[slot] ^ hash) >> 32 != 0)) &
               (((size_t)1 << dictionary->slot_bits) - 1);
        uint64_t found = dictionary->slots[slot];
        uint32_t fits = ((found ^ hash) >> 32 == 0) & (found != 0);
        uint32_t rank = ((uint32_t)found - 1) & -fits;
        __builtin_prefetch(entries[rank].key);
        __builtin_prefetch(&entries[rank].length);
        ranks[i] = rank;
    }
    for (size_t k = 0; k < group->long_count; k++) {
        const DictionaryEntry *entry = &entries[ranks[group->long_ones[k]]];
        if (entry->length > KEY_BITS && !is_recalled(dictionary, entry->length)) {
            __builtin_prefetch(dictionary->contents.data + entry->key[1]);
            __builtin_prefetch(dictionary->contents.data + entry->key[1] + entry->length / 64);
        }
    }
}

/* The dictionary must have an entry. */
static Status intern_group(Dictionary *dictionary, const uint64_t *words, const uint64_t *cuts,
                           size_t count, uint32_t *ranks) {
    Group group;
    uint8_t open[GROUP_CHUNKS] = {0}; /* those that are long, or were guessed wrong */
    size_t open_count = 0, in_order = 0, known = dictionary->entries.count;
    uint64_t origin = dictionary->offered - cuts[0];
    group.count = count;
    TRY(group_hash(&group, dictionary, words, cuts));
    group_guess(&group, dictionary, ranks);
    for (size_t i = 0; i < count; i++) {
        const DictionaryEntry *chunk = &group.chunks[i];
        open[open_count] = (uint8_t)i;
        open_count +=
            !same_key(&dictionary->entries.data[ranks[i]], chunk) | (chunk->length > KEY_BITS);
    }
    for (size_t k = 0; k < open_count; k++) {
        size_t i = open[k];
        dictionary->offered = origin + cuts[i];
        TRY(find_or_add(dictionary, words, cuts[i], group.chunks[i], group.hashes[i], &ranks[i]));
    }
    dictionary->offered = origin + cuts[count];
    for (size_t i = 1; i < count; i++) {
        in_order += (ranks[i] == ranks[i - 1] + 1) & (ranks[i] < known);
    }
    if (4 * in_order >= 3 * count) {
        dictionary->expected = (size_t)ranks[count - 1] + 1;
        dictionary->unexpected = 0;
    }
    return STATUS_OK;
}

Status dictionary_intern_all(Dictionary *dictionary, const uint64_t *words, const uint64_t *cuts,
                             size_t count, uint32_t *ranks) {
    for (size_t i = 0; i < count;) {
        size_t size = min_u64(GROUP_CHUNKS, count - i);
        if (dictionary->unexpected >= GROUP_AFTER && size >= FEWEST_IN_GROUP &&
            cuts[i + size] - cuts[i] <= size * GROUP_BITS_PER_MISS * dictionary->unexpected) {
            TRY(intern_group(dictionary, words, cuts + i, size, ranks + i));
            i += size;
        } else {
            TRY(intern_one(dictionary, words, cuts[i], cuts[i + 1] - cuts[i], ranks + i));
            i++;
        }
    }
    return STATUS_OK;
}

Status dictionary_read(Dictionary *dictionary, uint32_t rank, Bits *out) {
    const DictionaryEntry *entry = &dictionary->entries.data[rank];
    uint64_t position = 0, hash = 0;
    if (entry->length <= KEY_BITS) {
        return bits_append(out, (uint64_t[3]){entry->key[0], entry->key[1]}, 0, entry->length);
    }
    if (!is_recalled(dictionary, entry->length)) {
        return bits_append(out, dictionary->contents.data + entry->key[1], 0, entry->length);
    }
    TRY(recall_entry(dictionary, entry, &position));
    const uint64_t *words = dictionary->recalled.bits.words;
    TRY(hash_long(dictionary, words, position, entry->length, &hash));
    dictionary->saw_change = hash != entry->key[0];
    return dictionary->saw_change ? STATUS_FAILED
                                  : bits_append(out, words, position, entry->length);
}

size_t dictionary_memory(const Dictionary *dictionary) {
    return dictionary->entries.count * sizeof(DictionaryEntry) +
           (dictionary->contents.count + dictionary->recalled.bits.capacity) * sizeof(uint64_t) +
           (sizeof *dictionary->slots << dictionary->slot_bits);
}

size_t dictionary_growth(const Dictionary *dictionary, size_t count) {
    unsigned bits = slot_bits_for(dictionary->entries.count + count);
    return bits > dictionary->slot_bits ? sizeof *dictionary->slots << bits : 0;
}

void dictionary_free(Dictionary *dictionary) {
    free(dictionary->entries.data);
    free(dictionary->contents.data);
    free(dictionary->slots);
    bits_free(&dictionary->recalled.bits);
    *dictionary = (Dictionary){0};
}
