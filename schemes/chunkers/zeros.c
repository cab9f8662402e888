/* The paper's anchor: a chunk is the shortest string of at least `shortest` bits that ends in 0^M.
 * Variable-length has shortest = M, so that the anchor lies wholly inside the chunk. */
#include "schemes/chunkers/zero_runs.h"
#include "schemes/scheme.h"

enum { WINDOW_BITS = 1 << 24 };

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    uint64_t zeros = 0;
    for (uint64_t at = start + setting->shortest - setting->parameter; at < end; at++) {
        zeros = (zeros + 1) * (1 - bits_get(words, at));
        if (zeros == setting->parameter) {
            return at + 1;
        }
    }
    return 0;
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    Status status = STATUS_OK;
    uint64_t M = setting->parameter;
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

const Chunker chunker_zeros = {"zeros", next_cut, find_cuts};
