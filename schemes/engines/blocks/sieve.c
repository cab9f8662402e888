#include "schemes/engines/blocks/sieve.h"

#include <string.h>

/* A part of about 2^PART_BITS entries is sifted in the cache, but each part that is being written
 * needs a line of the cache and an entry of the TLB. */
enum { PART_BITS = 18, MOST_PART_BITS = 11 };

enum { PAGE_ENTRIES = 340, SLAB_PAGES = 1 << 13 };

struct SievePage {
    SieveEntry entries[PAGE_ENTRIES];
    const SieveEntry *older_end; /* of the part's page before this one, or NULL */
};

typedef ARRAY(SieveEntry) Entries;

/* Bit i says that one entry at least, or two, fell in cell i. */
typedef struct {
    uint64_t once, twice;
} Cells;

typedef struct {
    Entries entries;
    ARRAY(Cells) cells;
} Scratch;

static Sieve sieve_make(const Source *source, const Setting *setting) {
    return (Sieve){.index_bits = bits_needed(source->law.longest / setting->shortest),
                   .offset_bits = bits_needed(source->law.longest)};
}

bool sieve_supports(const Source *source, const Setting *setting) {
    Sieve sieve = sieve_make(source, setting);
    return bits_needed(min_u64(source->A, source->B)) + sieve.index_bits + sieve.offset_bits < 64;
}

Status sieve_init(Sieve *sieve, const Source *source, const Setting *setting, size_t chunks,
                  size_t threads) {
    *sieve = sieve_make(source, setting);
    sieve->part_bits = (unsigned)min_u64(bits_needed(chunks >> PART_BITS), MOST_PART_BITS);
    sieve->writers = array_zeroed(threads, sizeof *sieve->writers);
    if (sieve->writers == NULL) {
        return STATUS_NO_MEMORY;
    }
    sieve->writer_count = threads;
    for (size_t i = 0; i < threads; i++) {
        sieve->writers[i].cursors =
            array_zeroed((size_t)1 << sieve->part_bits, sizeof(SieveCursor));
        if (sieve->writers[i].cursors == NULL) {
            return STATUS_NO_MEMORY;
        }
    }
    return STATUS_OK;
}

Status sieve_add_page(SieveWriter *writer, SieveCursor *cursor) {
    if (writer->spare == writer->spare_end) {
        TRY(ARRAY_RESERVE(&writer->slabs, writer->slabs.count + 1));
        SievePage *slab = array_zeroed(SLAB_PAGES + 1, sizeof *slab);
        if (slab == NULL) {
            return STATUS_NO_MEMORY;
        }
        writer->slabs.data[writer->slabs.count++] = writer->spare = slab;
        writer->spare_end = slab + SLAB_PAGES; /* the last page is only prefetched */
    }
    SievePage *page = writer->spare++;
    page->older_end = cursor->end;
    *cursor = (SieveCursor){page->entries, page->entries + PAGE_ENTRIES};
    return STATUS_OK;
}

static Status gather(const Sieve *sieve, size_t part, Entries *entries) {
    entries->count = 0;
    for (size_t i = 0; i < sieve->writer_count; i++) {
        const SieveCursor *cursor = &sieve->writers[i].cursors[part];
        for (const SieveEntry *end = cursor->end; end != NULL;) {
            const SievePage *page = (const void *)(end - PAGE_ENTRIES);
            size_t count = (size_t)((end == cursor->end ? cursor->next : end) - page->entries);
            end = page->older_end;
            TRY(ARRAY_RESERVE(entries, entries->count + PAGE_ENTRIES));
            memcpy(entries->data + entries->count, page->entries, count * sizeof(SieveEntry));
            entries->count += count;
        }
    }
    return STATUS_OK;
}

/* Scatters the keys over 8 to 16 times as many cells, and drops the entries that are alone in
 * theirs. Each odd `factor` scatters them differently. */
static Status drop_lone_entries(Scratch *scratch, uint32_t factor) {
    SieveEntry *entries = scratch->entries.data;
    size_t count = scratch->entries.count, kept = 0;
    unsigned bits = (unsigned)min_u64(max_u64(bits_needed(count) + 3, 6), 32);
    TRY(ARRAY_RESERVE(&scratch->cells, (size_t)1 << (bits - 6)));
    Cells *cells = memset(scratch->cells.data, 0, sizeof(Cells) << (bits - 6));
    for (size_t i = 0; i < count; i++) {
        uint32_t cell = entries[i].key * factor >> (32 - bits);
        uint64_t bit = UINT64_C(1) << cell % 64;
        cells[cell / 64].twice |= cells[cell / 64].once & bit;
        cells[cell / 64].once |= bit;
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t cell = entries[i].key * factor >> (32 - bits);
        entries[kept] = entries[i];
        kept += cells[cell / 64].twice >> cell % 64 & 1;
    }
    scratch->entries.count = kept;
    return STATUS_OK;
}

static Status sift_part(const Sieve *sieve, size_t part, Scratch *scratch, Numbers *kept) {
    Entries *entries = &scratch->entries;
    TRY(gather(sieve, part, entries));
    size_t before = SIZE_MAX;
    for (uint32_t factor = 1; entries->count < before - before / 8; factor *= 0x9e3779b1) {
        before = entries->count;
        TRY(drop_lone_entries(scratch, factor));
    }
    for (size_t i = 0; i < entries->count; i++) {
        uint64_t place = entries->data[i].place;
        if (place != SIEVE_SEAM) {
            TRY(ARRAY_PUSH(kept, place));
        }
    }
    return STATUS_OK;
}

static Status keep(Sieve *sieve, const Numbers *places) {
    for (size_t i = 0; i < places->count; i++) {
        TRY(ARRAY_PUSH(&sieve->kept, places->data[i]));
    }
    return STATUS_OK;
}

/* Takes parts from `next` until none is left. */
static Status sift_parts(Sieve *sieve, atomic_size_t *next, const atomic_bool *stop) {
    Status status = STATUS_OK;
    Scratch scratch = {0};
    Numbers places = {0};
    for (size_t part = (*next)++; part >> sieve->part_bits == 0; part = (*next)++) {
        places.count = 0;
        TRY_OUT(stop_status(stop));
        TRY_OUT(sift_part(sieve, part, &scratch, &places));
#pragma omp critical(sieve_keep)
        status = keep(sieve, &places);
        TRY_OUT(status);
    }
out:
    free(scratch.entries.data);
    free(scratch.cells.data);
    free(places.data);
    return status;
}

static void free_writers(Sieve *sieve) {
    for (size_t i = 0; i < sieve->writer_count; i++) {
        SieveWriter *writer = &sieve->writers[i];
        for (size_t slab = 0; slab < writer->slabs.count; slab++) {
            free(writer->slabs.data[slab]);
        }
        free(writer->slabs.data);
        free(writer->cursors);
    }
    sieve->writer_count = 0;
}

static int by_value(const void *left, const void *right) {
    const uint64_t *a = left, *b = right;
    return (*a > *b) - (*a < *b);
}

Status sieve_sift(Sieve *sieve, const atomic_bool *stop) {
    _Atomic(Status) status = STATUS_OK;
    atomic_size_t next = 0;
#pragma omp taskgroup
    for (size_t i = 0; i < sieve->writer_count; i++) {
#pragma omp task shared(status, next) if (sieve->writer_count > 1)
        status_merge(&status, sift_parts(sieve, &next, stop));
    }
    free_writers(sieve);
    if (status == STATUS_OK && sieve->kept.count > 0) {
        qsort(sieve->kept.data, sieve->kept.count, sizeof *sieve->kept.data, by_value);
    }
    return status;
}

bool sieve_next(Sieve *sieve, uint32_t symbol, uint32_t *index, uint32_t *offset) {
    if (sieve->taken == sieve->kept.count ||
        sieve->kept.data[sieve->taken] >> (sieve->index_bits + sieve->offset_bits) > symbol) {
        return false;
    }
    uint64_t place = sieve->kept.data[sieve->taken++];
    *index = (uint32_t)bits_low(place >> sieve->offset_bits, sieve->index_bits);
    *offset = (uint32_t)bits_low(place, sieve->offset_bits);
    return true;
}

void sieve_free(Sieve *sieve) {
    free_writers(sieve);
    free(sieve->writers);
    free(sieve->kept.data);
    *sieve = (Sieve){0};
}
