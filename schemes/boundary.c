/* A left context decides only where the block's first cut falls; each later cut follows from the
 * one before. A first cut before bit `shortest` can fall at the end of any anchor, even one that
 * began in the context. Any later one falls where it does with no context. So there are at most
 * `shortest` paths through the block, and paths that meet stay together. */
#include "schemes/boundary.h"

#include "schemes/chunkers/zero_runs.h"

#define NOWHERE SIZE_MAX

typedef struct {
    uint64_t at;
    size_t next; /* the index of the cut after it, or NOWHERE */
} Cut;

typedef struct {
    ARRAY(Cut) cuts; /* the block's start, then every possible cut up to the first shared one */
    size_t count;    /* path i begins at cuts[i], for i < count */
    bool start_is_forced; /* only a cut at the block's start leads to the cut that follows it */
    Numbers shared;
} Paths;

/* A chunk whose bits are looked for on every path. */
typedef struct {
    const uint64_t *words;
    uint64_t start, length;
    size_t paths; /* it was found on each of this many first paths */
} Wanted;

typedef ARRAY(Wanted) WantedList;

static Status paths_begin(Paths *paths, const Setting *setting, const uint64_t *words,
                          uint64_t start, uint64_t end) {
    uint64_t M = setting->anchor, zeros = M - 1;
    TRY(ARRAY_PUSH(&paths->cuts, (Cut){start, NOWHERE}));
    for (uint64_t at = start; at < min_u64(end, start + setting->shortest - 1); at++) {
        zeros = bits_get(words, at) != 0 ? 0 : zeros + 1;
        if (zeros >= M) {
            TRY(ARRAY_PUSH(&paths->cuts, (Cut){at + 1, NOWHERE}));
        }
    }
    paths->count = paths->cuts.count;
    uint64_t last = paths->cuts.data[paths->count - 1].at - start;
    paths->start_is_forced = last >= M && last == setting->shortest - 1;
    return STATUS_OK;
}

/* A later cut never has an earlier successor, so the cuts are found in order. */
static Status paths_find(Paths *paths, const Setting *setting, const uint64_t *words,
                         uint64_t start, uint64_t end) {
    TRY(paths_begin(paths, setting, words, start, end));
    uint64_t next = 0;
    for (size_t i = 0;; i++) {
        uint64_t at = paths->cuts.data[i].at;
        if (i > 0 && i == paths->cuts.count - 1) {
            TRY(ARRAY_PUSH(&paths->shared, at));
            return setting->chunker->find_cuts(setting, words, at, at, end, simd_best(),
                                               &paths->shared);
        }
        if (next < at + setting->shortest) {
            next = zero_runs_first(words, at + setting->shortest - setting->anchor, end,
                                   (uint32_t)setting->anchor);
            if (next == 0) {
                return STATUS_OK; /* this path has no more cuts, nor has any that is ahead of it */
            }
            TRY(ARRAY_PUSH(&paths->cuts, (Cut){next, NOWHERE}));
        }
        paths->cuts.data[i].next = paths->cuts.count - 1;
    }
}

Status boundary_shared_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                            uint64_t end, Numbers *shared) {
    Paths paths = {.shared = *shared};
    paths.shared.count = 0;
    Status status = paths_find(&paths, setting, words, start, end);
    *shared = paths.shared;
    free(paths.cuts.data);
    return status;
}

static int wanted_compare(const void *left, const void *right) {
    const Wanted *a = left, *b = right;
    if (a->length != b->length) {
        return a->length < b->length ? -1 : 1;
    }
    for (uint64_t done = 0; done < a->length; done += 128) {
        Bits128 x = bits_peek128(a->words, a->start + done, a->length - done);
        Bits128 y = bits_peek128(b->words, b->start + done, a->length - done);
        if (x != y) {
            return x < y ? -1 : 1;
        }
    }
    return 0;
}

/* Sorts the list, which is not empty, and drops its repeats. */
static void wanted_sort(WantedList *list) {
    qsort(list->data, list->count, sizeof *list->data, wanted_compare);
    size_t kept = 1;
    for (size_t i = 1; i < list->count; i++) {
        if (wanted_compare(&list->data[kept - 1], &list->data[i]) != 0) {
            list->data[kept++] = list->data[i];
        }
    }
    list->count = kept;
}

static Wanted *wanted_find(const WantedList *list, uint64_t start, uint64_t end) {
    Wanted key = {list->data[0].words, start, end - start, 0};
    return bsearch(&key, list->data, list->count, sizeof key, wanted_compare);
}

/* Only chunks that lie wholly in the block count. A context can always change the bits of one that
 * reaches into it, and can lengthen the block's first chunk unless the start is forced. */
static void wanted_search(WantedList *list, const Paths *paths) {
    const Cut *cuts = paths->cuts.data;
    for (size_t path = 0; path < paths->count; path++) {
        size_t i = path > 0 || paths->start_is_forced ? path : cuts[0].next;
        for (; i != NOWHERE && cuts[i].next != NOWHERE; i = cuts[i].next) {
            Wanted *wanted = wanted_find(list, cuts[i].at, cuts[cuts[i].next].at);
            if (wanted != NULL && wanted->paths == path) {
                wanted->paths++;
            }
        }
    }
    for (size_t i = 1; i < paths->shared.count; i++) {
        Wanted *wanted = wanted_find(list, paths->shared.data[i - 1], paths->shared.data[i]);
        if (wanted != NULL) {
            wanted->paths = paths->count;
        }
    }
}

/* The index of the first chunk that starts at `position` or later. */
static size_t first_chunk_from(const Numbers *cuts, uint64_t position) {
    size_t low = 0, high = cuts->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if ((middle == 0 ? 0 : cuts->data[middle - 1]) < position) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

Status boundary_label(const Setting *setting, const uint64_t *words, const Numbers *cuts,
                      uint64_t start, uint64_t end, ChunkLabels *labels) {
    Status status = STATUS_OK;
    Paths paths = {0};
    WantedList wanted = {0};
    size_t first_label = labels->count;
    TRY_OUT(paths_find(&paths, setting, words, start, end));
    const Numbers *shared = &paths.shared;
    for (size_t c = first_chunk_from(cuts, start), last = first_chunk_from(cuts, end); c < last;
         c++) {
        uint64_t from = c == 0 ? 0 : cuts->data[c - 1], to = cuts->data[c];
        bool interior =
            shared->count > 0 && from >= shared->data[0] && to <= shared->data[shared->count - 1];
        TRY_OUT(ARRAY_PUSH(labels, (ChunkLabel){from, to, interior, interior}));
        if (!interior) {
            TRY_OUT(ARRAY_PUSH(&wanted, (Wanted){words, from, to - from, 0}));
        }
    }
    if (wanted.count > 0) {
        wanted_sort(&wanted);
        wanted_search(&wanted, &paths);
        for (size_t i = first_label; i < labels->count; i++) {
            ChunkLabel *label = &labels->data[i];
            label->interior_by_content =
                label->interior_by_place ||
                wanted_find(&wanted, label->start, label->end)->paths == paths.count;
        }
    }
out:
    free(wanted.data);
    free(paths.cuts.data);
    free(paths.shared.data);
    return status;
}
