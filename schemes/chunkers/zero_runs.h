/* The anchor scan: finds the runs of at least M zeros. An anchor 0^M ends at each position from
 * start + M to end of such a run, and nowhere else. */
#ifndef SCHEMES_CHUNKERS_ZERO_RUNS_H
#define SCHEMES_CHUNKERS_ZERO_RUNS_H

#include "model/base/simd.h"
#include "model/bits.h"

/* Bits start..end-1 are zero, and the run cannot be extended within the string. */
typedef struct {
    uint32_t start, end;
} ZeroRun;

typedef ARRAY(ZeroRun) ZeroRuns;

/* Replaces `runs` with those of the first `length` < 2^31 bits of `words`, in order; 1 <= M < 64.
 */
Status zero_runs_find(ZeroRuns *runs, const uint64_t *words, uint32_t length, uint32_t M,
                      Simd simd);

/* The scan alone, which lists nothing: roughly how many runs there are. It is the yardstick
 * of the benchmarks. */
size_t zero_runs_scan(const uint64_t *words, uint32_t length, uint32_t M, Simd simd);

/* Where the first M zeros in a row from `from` on end, or 0 if that is not by `end`. */
uint64_t zero_runs_first(const uint64_t *words, uint64_t from, uint64_t end, uint32_t M);

/* Drops the runs of fewer than M zeros, which is cheaper than a new scan. */
void zero_runs_keep(ZeroRuns *runs, uint32_t M, Simd simd);

/* The position of the first 1 from `position` on, or `length` if there is none before it. */
static inline uint32_t zero_run_end(const uint64_t *words, uint32_t position, uint32_t length) {
    for (; position < length; position += 64) {
        uint64_t window = bits_peek(words, position);
        if (window != 0) {
            position += (uint32_t)__builtin_ctzll(window);
            break;
        }
    }
    return position < length ? position : length;
}

#endif
