/* A cut every D bits. */
#include "schemes/chunker.h"

static const Parameter parameters[] = {
    {.name = "D",
     .help = "the chunk length",
     .unit = UNIT_BITS,
     .least = 1,
     .most = SETTING_MAX_LENGTH},
};

static const char *complete(Setting *setting) {
    setting->shortest = setting->longest = setting->period = setting_main(setting);
    setting->mean_length = (double)setting->period;
    return NULL;
}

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

const Chunker chunker_fixed = {
    .name = "fixed",
    .help = "every D bits",
    .parameters = PARAMETERS(parameters),
    .complete = complete,
    .next_cut = next_cut,
    .find_cuts = find_cuts,
    .is_local = true,
};
