#include "bounds/inserted_sums.h"

#include "bounds/law_tail.h"

#include <math.h>

/* A run that inserts more has so many bits of entropy that its sizes hardly count. */
enum { LONGEST_SUM_BITS = 16384 };

/* A row's tail is dropped where it has less chance than this. */
#define FAR_TAIL 1e-10

/* Adds one splice to the sum whose cumulative chances are `below`, which has size + 1 entries. */
static void add_splice(double *row, const double *below, size_t size, const Edits *edits) {
    LawTail tail = {.law = &edits->insert};
    uint64_t align = edits->align, longest = min_u64(size - 1, edits->insert.longest / align);
    double inserting = 1 - law_probability(&edits->insert, 0);
    for (uint64_t first = 1, last = 0; first <= longest; first = last + 1) {
        last =
            law_tail_level_until(&tail, (first - 1) * align, longest * align, edits->align) / align;
        double chance = law_probability(&edits->insert, (uint32_t)(first * align));
        chance = chance > 0 ? chance / inserting : 0;
        for (size_t i = first; i < size && chance > 0; i++) {
            row[i] += chance * (below[i - first + 1] - below[i > last ? i - last : 0]);
        }
    }
}

/* Fills rows of `size` chances each. `below` is working space. */
static void tabulate_rows(InsertedSums *sums, const Edits *edits, size_t rows, size_t size,
                          double *below) {
    for (size_t i = 1; i <= size; i++) {
        below[i] = 1;
    }
    sums->chances[0] = 1;
    for (size_t n = 1; n + 1 < rows; n++) {
        double *row = &sums->chances[n * size];
        add_splice(row, below, size, edits);
        for (size_t i = 0; i < size; i++) {
            below[i + 1] = below[i] + row[i];
        }
        size_t kept = size;
        for (; kept > 0 && below[size] - below[kept - 1] < FAR_TAIL; kept--) {
            row[kept - 1] = 0;
        }
        sums->missing[n] = fmax(1 - below[kept], 0);
    }
    sums->missing[rows - 1] = 1;
}

static void drop_impossible_sums(InsertedSums *sums, size_t rows, size_t size) {
    for (uint32_t i = 0; i < size; i++) {
        bool possible = false;
        for (size_t n = 0; n < rows; n++) {
            possible |= sums->chances[n * size + i] > 0;
        }
        sums->sums[sums->count] = i;
        sums->count += possible;
    }
    for (size_t n = 0; n < rows; n++) {
        for (size_t j = 0; j < sums->count; j++) {
            sums->chances[n * sums->count + j] = sums->chances[n * size + sums->sums[j]];
        }
    }
}

Status inserted_sums_init(InsertedSums *sums, const Edits *edits, size_t rows) {
    size_t size = 1 + min_u64(LONGEST_SUM_BITS, (rows - 1) * edits->insert.longest) / edits->align;
    *sums = (InsertedSums){.sums = array_zeroed(size, sizeof(uint32_t)),
                           .chances = array_zeroed(rows * size, sizeof(double)),
                           .missing = array_zeroed(rows, sizeof(double))};
    double *below = array_zeroed(size + 1, sizeof *below);
    bool allocated =
        sums->sums != NULL && sums->chances != NULL && sums->missing != NULL && below != NULL;
    if (allocated) {
        tabulate_rows(sums, edits, rows, size, below);
        drop_impossible_sums(sums, rows, size);
    }
    free(below);
    return allocated ? STATUS_OK : STATUS_NO_MEMORY;
}

void inserted_sums_free(InsertedSums *sums) {
    free(sums->sums);
    free(sums->chances);
    free(sums->missing);
}
