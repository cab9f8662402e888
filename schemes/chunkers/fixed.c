/* A cut every D bits, which is also `shortest`. */
#include "schemes/scheme.h"

static uint64_t next_cut(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end) {
    (void)words;
    return end - start >= setting->shortest ? start + setting->shortest : 0;
}

static Status find_cuts(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts) {
    (void)scanned;
    (void)simd;
    while ((start = next_cut(setting, words, start, end)) != 0) {
        TRY(ARRAY_PUSH(cuts, start));
    }
    return STATUS_OK;
}

const Chunker chunker_fixed = {"fixed", next_cut, find_cuts};
