/* The paper's anchor: a chunk is the shortest string of at least `shortest` bits that ends in 0^M.
 * Variable-length has shortest = M, so that the anchor lies wholly inside the chunk. */
#include "schemes/chunkers/zero_runs.h"
#include "schemes/scheme.h"

#include <math.h>

enum { WINDOW_BITS = 1 << 24 };

/* In fewer bits than this, a list of the runs costs more to set up than it saves. */
enum { LIST_FROM_BITS = 512 };

static const Parameter parameters[] = {
    {.name = "M", .help = "the anchor length in bits", .least = 1, .most = SCHEME_MAX_M},
};

static const char *complete(Setting *setting) {
    uint64_t M = setting->anchor = setting_main(setting);
    bool joins = setting->coder->joins;
    setting->shortest = joins ? UINT64_C(1) << (M - 1) : M;
    setting->mean_length = (double)setting->shortest - (double)M + exp2((double)M + 1) - 2;
    /* One chunk lies across the seam. A least length makes the next one differ more often. */
    setting->seam_chunks = joins ? 1.5 : 1.1;
    return NULL;
}

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    uint64_t zeros = 0;
    for (uint64_t at = start + setting->shortest - setting->anchor; at < end; at++) {
        zeros = (zeros + 1) * (1 - bits_get(words, at));
        if (zeros == setting->anchor) {
            return at + 1;
        }
    }
    return 0;
}

static Status find_cuts_one_by_one(const Setting *setting, const uint64_t *words, uint64_t start,
                                   uint64_t end, Numbers *cuts) {
    uint32_t M = (uint32_t)setting->anchor;
    while ((start = zero_runs_first(words, start + setting->shortest - M, end, M)) != 0) {
        TRY(ARRAY_PUSH(cuts, start));
    }
    return STATUS_OK;
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    if (end - start < LIST_FROM_BITS) {
        return find_cuts_one_by_one(setting, words, start, end, cuts);
    }
    Status status = STATUS_OK;
    uint64_t M = setting->anchor;
    ZeroRuns runs = {0};
    while (scanned < end) {
        uint64_t base = (scanned - min_u64(scanned, M)) / 64 * 64;
        scanned = min_u64(end, base + WINDOW_BITS);
        TRY_OUT(zero_runs_find(&runs, words + base / 64, (uint32_t)(scanned - base), (uint32_t)M,
                               simd));
        for (size_t i = 0; i < runs.count; i++) {
            uint64_t cut = max_u64(base + runs.data[i].start + M, start + setting->shortest);
            for (; cut <= base + runs.data[i].end; cut += setting->shortest) {
                TRY_OUT(ARRAY_PUSH(cuts, cut));
                start = cut;
            }
        }
    }
out:
    free(runs.data);
    return status;
}

static uint64_t main_for_length(uint64_t bits) {
    return max_u64(nearest_log(bits), 1) - 1;
}

const Chunker chunker_zeros = {
    .name = "zeros",
    .help = "after M zero bits, the paper's anchor",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .find_cuts = find_cuts,
    .is_local = true,
    .main_for_length = main_for_length,
};
