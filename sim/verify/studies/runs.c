#include "sim/verify/studies/runs.h"

#include <math.h>

Status runs_begin_block(Runs *runs, bool is_repeat) {
    return ARRAY_PUSH(&runs->blocks, (Interior){0, 0, is_repeat});
}

Status runs_add_chunk(Runs *runs, uint32_t rank, bool is_interior) {
    Interior *interior = &runs->blocks.data[runs->blocks.count - 1];
    size_t index = runs->first_equal.count;
    if (is_interior && interior->count++ == 0) {
        interior->start = index;
    }
    if (rank == runs->first_by_rank.count) {
        TRY(ARRAY_PUSH(&runs->first_by_rank, index));
    }
    return ARRAY_PUSH(&runs->first_equal, runs->first_by_rank.data[rank]);
}

/* V_c, up to `most`: the new chunks in a row from c on. */
static size_t new_run(const uint64_t *first_equal, size_t c, size_t most) {
    size_t count = 0;
    while (count < most && first_equal[c + count] == c + count) {
        count++;
    }
    return count;
}

/* W_c, up to `most`: the chunks from c on that equal those from its first occurrence on. */
static size_t match(const uint64_t *first_equal, size_t c, size_t most) {
    size_t count = 0, earlier = first_equal[c];
    while (earlier < c && count < most && first_equal[earlier + count] == first_equal[c + count]) {
        count++;
    }
    return count;
}

double runs_shortfall(const Runs *runs, bool repeats) {
    double worst = NAN;
    for (size_t b = 0; b < runs->blocks.count; b++) {
        Interior interior = runs->blocks.data[b];
        if (interior.count > 0 && interior.is_repeat == repeats) {
            size_t covered =
                (repeats ? match : new_run)(runs->first_equal.data, interior.start, interior.count);
            worst = fmax(worst, (double)(interior.count - covered));
        }
    }
    return worst;
}

void runs_free(Runs *runs) {
    free(runs->first_equal.data);
    free(runs->first_by_rank.data);
    free(runs->blocks.data);
    *runs = (Runs){0};
}
