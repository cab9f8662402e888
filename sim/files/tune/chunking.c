#include "sim/files/tune/chunking.h"

#include <string.h>

/* A chunk need never end, so one this long is absorbed into its fingerprint as it goes by. */
enum { LONG_CHUNK_BITS = 1 << 21 };

/* A scan covers room for this many chunks, so that its cuts stay in the cache. */
enum { SCAN_CHUNKS = 1 << 12, LEAST_SCAN_BITS = 1 << 17, MOST_SCAN_BITS = 1 << 21 };

/* So many chunks have their buckets fetched before the first is looked up. */
enum { BATCH_CHUNKS = 256 };

bool settings_cut_alike(const Setting *a, const Setting *b) {
    return a->chunker == b->chunker && a->shortest == b->shortest && a->longest == b->longest &&
           memcmp(a->values, b->values, a->chunker->parameters.count * sizeof *a->values) == 0;
}

Status chunking_add(Chunking *chunking, Candidate *candidate) {
    Coding coding = {.candidate = candidate, .writer.setting = &candidate->setting};
    TRY(ARRAY_PUSH(&chunking->codings, coding));
    return coder_make_state(candidate->setting.coder,
                            &chunking->codings.data[chunking->codings.count - 1].writer.state);
}

/* One to one, so that two chunks have the same fingerprint only if they are equal. */
static Fingerprint stir(uint64_t first, uint64_t second) {
    uint64_t hash = first + second * 0x9e3779b97f4a7c15;
    return (Fingerprint){second, (hash ^ hash >> 32) * 0xbf58476d1ce4e5b9};
}

/* A chunk of fewer than 128 bits is told by those bits and a 1 after them. */
static Fingerprint spell_bits(const uint64_t *words, uint64_t position, uint64_t length) {
    Bits128 bits = bits_peek128(words, position, length) | (Bits128)1 << length;
    return stir((uint64_t)bits, (uint64_t)(bits >> 64));
}

/* The same for fewer than 16 bytes, with their number in the last. */
static Fingerprint spell_bytes(const char *bytes, size_t size) {
    static const signed char ones_then_zeros[32] = {-1, -1, -1, -1, -1, -1, -1, -1,
                                                    -1, -1, -1, -1, -1, -1, -1, -1};
    uint64_t words[2], masks[2];
    memcpy(words, bytes, sizeof words);
    memcpy(masks, ones_then_zeros + 16 - size, sizeof masks);
    return stir(words[0] & masks[0], (words[1] & masks[1]) | (uint64_t)size << 56);
}

/* Of the chunk of `length` bits that ends at `end`. Which way is taken depends only on its length
 * and the setting, so equal chunks have equal fingerprints. */
static inline Status fingerprint(Fingerprinter *fingerprinter, const uint64_t *words, uint64_t end,
                                 uint64_t length, bool on_bytes, Fingerprint *out) {
    if (on_bytes && length < FINGERPRINT_BITS) {
        *out = spell_bytes((const char *)words + (end - length) / 8, length / 8);
    } else if (on_bytes && length < LONG_CHUNK_BITS) {
        XXH128_hash_t hash = XXH3_128bits((const char *)words + (end - length) / 8, length / 8);
        *out = (Fingerprint){hash.low64, hash.high64};
    } else if (length < FINGERPRINT_BITS) {
        *out = spell_bits(words, end - length, length);
    } else {
        uint64_t halves[FINGERPRINT_BITS / 64], rest = length - fingerprinter->absorbed;
        TRY(fingerprinter_finish(fingerprinter, words, end - rest, rest, halves));
        *out = (Fingerprint){halves[0], halves[1]};
    }
    return STATUS_OK;
}

/* Whether every chunk is whole bytes of memory, which can be hashed where they lie. */
static bool cuts_on_bytes(const Setting *setting) {
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ &&
           (setting->chunker->cuts_bytes || (setting->period != 0 && setting->period % 8 == 0));
}

static Status code_batch(CodeWriter *writer, const uint64_t *lengths, const uint32_t *ranks,
                         size_t count) {
    const Coder *coder = writer->setting->coder;
    if (coder->count_all != NULL) {
        return coder->count_all(writer, lengths, ranks, count);
    }
    for (size_t i = 0; i < count; i++) {
        Chunk chunk = {NULL, 0, lengths[i], ranks[i], ranks[i] == writer->tally.dictionary};
        TRY(coder->write(writer, &chunk));
        writer->tally.chunks++;
        writer->tally.dictionary += chunk.is_new;
    }
    return STATUS_OK;
}

/* Takes the `count` chunks from cuts[0] to cuts[count]. */
static Status take_batch(Chunking *chunking, const uint64_t *words, const uint64_t *cuts,
                         size_t count) {
    Fingerprint fingerprints[BATCH_CHUNKS];
    FingerprintBucket *homes[BATCH_CHUNKS];
    uint64_t lengths[BATCH_CHUNKS];
    uint32_t ranks[BATCH_CHUNKS];
    bool on_bytes = cuts_on_bytes(chunking_setting(chunking));
    TRY(fingerprint_table_reserve(&chunking->table, count));
    FingerprintTable table = chunking->table; /* copies, which no store in the loop can change */
    uint64_t longest = chunking->longest, start = cuts[0] - chunking->fingerprinter.absorbed;
    for (size_t i = 0; i < count; i++) {
        uint64_t end = cuts[i + 1], length = lengths[i] = end - start;
        Fingerprint print;
        chunking->histogram[bits_needed(length | 1) - 1]++;
        longest = max_u64(longest, length);
        TRY(fingerprint(&chunking->fingerprinter, words, end, length, on_bytes, &print));
        fingerprints[i] = print;
        homes[i] = fingerprint_table_home(&table, print);
        start = end;
        __builtin_prefetch(homes[i]);
    }
    chunking->longest = longest;
    fingerprint_table_rank(&chunking->table, fingerprints, homes, count, ranks);
    for (size_t i = 0; i < chunking->codings.count; i++) {
        TRY(code_batch(&chunking->codings.data[i].writer, lengths, ranks, count));
    }
    return STATUS_OK;
}

/* Appends those of the chunk that begins at the last cut, and of the chunks after it. */
static Status scan(Chunking *chunking, const Setting *setting, const Window *window,
                   uint64_t scanned, uint64_t end, Simd simd) {
    Numbers *cuts = &chunking->cuts;
    uint64_t start = cuts->data[cuts->count - 1];
    if (start == end) {
        return STATUS_OK;
    }
    if (setting->chunker->mark_anchors != NULL) {
        Marks marks = {chunking->marks.words, window->fresh};
        return marks_find_cuts(setting, marks, start, scanned, end, cuts);
    }
    return setting_find_cuts(setting, window->bits.words, start, scanned, end, simd, cuts);
}

/* Lists where the chunk under way begins, and then the cuts that the bits up to `end` settle. */
static Status find_cuts(Chunking *chunking, const Window *window, uint64_t scanned, uint64_t end,
                        Simd simd) {
    const Setting *setting = chunking_setting(chunking);
    Numbers *cuts = &chunking->cuts;
    cuts->count = 0;
    TRY(ARRAY_PUSH(cuts, chunking->start - window->origin));
    if (chunking->fingerprinter.absorbed > 0) {
        Setting rest = setting_resume(setting, chunking->fingerprinter.absorbed);
        TRY(scan(chunking, &rest, window, scanned, end, simd));
        if (cuts->count == 1) {
            return STATUS_OK;
        }
        cuts->count = 2;
        scanned = cuts->data[1];
    }
    return scan(chunking, setting, window, scanned, end, simd);
}

/* Takes the bits from `scanned` to `end`, at which the last chunk is ended if it `stops`. */
static Status take_bits(Chunking *chunking, const Window *window, uint64_t scanned, uint64_t end,
                        bool stops, Simd simd) {
    const Setting *setting = chunking_setting(chunking);
    const Numbers *cuts = &chunking->cuts;
    uint64_t step =
        min_u64(SCAN_CHUNKS * min_u64(setting->shortest, MOST_SCAN_BITS), MOST_SCAN_BITS);
    do {
        uint64_t next = min_u64(end, scanned + max_u64(step, LEAST_SCAN_BITS));
        TRY(find_cuts(chunking, window, scanned, next, simd));
        if (stops && next == end) {
            TRY(setting_final_cuts(setting, window->bits.words, end, &chunking->cuts));
        }
        for (size_t i = 0; i + 1 < cuts->count; i += BATCH_CHUNKS) {
            TRY(take_batch(chunking, window->bits.words, cuts->data + i,
                           min_u64(BATCH_CHUNKS, cuts->count - 1 - i)));
        }
        chunking->start = window->origin + cuts->data[cuts->count - 1];
        scanned = next;
    } while (scanned < end);
    return STATUS_OK;
}

static Status absorb_long_chunk(Chunking *chunking, const Window *window) {
    Bits *aligned = &chunking->fingerprinter.aligned;
    uint64_t start = chunking->start - window->origin, length = window->bits.length - start;
    if (length < LONG_CHUNK_BITS || !chunking_setting(chunking)->chunker->is_local) {
        return STATUS_OK;
    }
    size_t word_count = (length - CHUNKER_WINDOW) / 64;
    TRY(bits_reserve(aligned, 64 * word_count));
    bits_extract(aligned->words, window->bits.words, start, 64 * word_count);
    chunking->start += 64 * word_count;
    return fingerprinter_absorb(&chunking->fingerprinter, aligned->words, word_count);
}

Status chunking_feed(Chunking *chunking, const Window *window, Simd simd) {
    uint64_t scanned = window->fresh, entries = chunking->table.count;
    ARRAY_FOR_EACH(stop, &window->stops) {
        TRY(take_bits(chunking, window, scanned, *stop, true, simd));
        scanned = *stop;
    }
    TRY(take_bits(chunking, window, scanned, window->bits.length, false, simd));
    chunking->recently_new = chunking->table.count - entries;
    return absorb_long_chunk(chunking, window);
}

Status chunking_finish(Chunking *chunking) {
    for (size_t i = 0; i < chunking->codings.count; i++) {
        Candidate *candidate = chunking->codings.data[i].candidate;
        CodeWriter *writer = &chunking->codings.data[i].writer;
        if (chunking->start > 0) {
            writer->tally.header = gamma_length(chunking->start);
        }
        if (chunking->start > 0 && candidate->setting.coder->finish != NULL) {
            TRY(candidate->setting.coder->finish(writer));
        }
        candidate->tally = writer->tally;
        candidate->longest = chunking->longest;
        memcpy(candidate->histogram, chunking->histogram, sizeof chunking->histogram);
    }
    return STATUS_OK;
}

ChunkingMemory chunking_memory(const Chunking *chunking, double windows) {
    size_t words = chunking->marks.capacity + chunking->cuts.capacity +
                   chunking->fingerprinter.aligned.capacity;
    uint64_t more = (uint64_t)(windows * (double)chunking->recently_new);
    size_t table = fingerprint_table_memory(&chunking->table, more), arrays = 0;
    bool doubles = table > fingerprint_table_memory(&chunking->table, 0);
    ARRAY_FOR_EACH(coding, &chunking->codings) {
        const Coder *coder = coding->candidate->setting.coder;
        const Tally *tally = &coding->writer.tally;
        arrays +=
            coder->bytes_per_chunk * tally->chunks + coder->bytes_per_entry * tally->dictionary;
    }
    double resident = (double)(words * sizeof(uint64_t) + table + arrays);
    /* An array grows by half. */
    return (ChunkingMemory){resident, resident + (double)(arrays + (doubles ? table : 0)) / 2};
}

void chunking_free(Chunking *chunking) {
    ARRAY_FOR_EACH(coding, &chunking->codings) {
        coder_free_state(coding->candidate->setting.coder, coding->writer.state);
    }
    free(chunking->codings.data);
    bits_free(&chunking->marks);
    free(chunking->cuts.data);
    fingerprinter_free(&chunking->fingerprinter);
    fingerprint_table_free(&chunking->table);
    *chunking = (Chunking){0};
}
