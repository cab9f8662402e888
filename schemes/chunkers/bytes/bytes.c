#include "schemes/chunkers/bytes/bytes.h"

#include <math.h>

#define TWO(b) (b), (b) + 128
#define FOUR(b) TWO(b), TWO((b) + 64)
#define SIXTEEN(b) FOUR(b), FOUR((b) + 32), FOUR((b) + 16), FOUR((b) + 48)
#define SIXTY_FOUR(b) SIXTEEN(b), SIXTEEN((b) + 8), SIXTEEN((b) + 4), SIXTEEN((b) + 12)

const unsigned char bytes_reversed[256] = {SIXTY_FOUR(0), SIXTY_FOUR(2), SIXTY_FOUR(1),
                                           SIXTY_FOUR(3)};

const char *bytes_complete_limits(uint64_t avg, uint64_t least, uint64_t *min, uint64_t *max) {
    if (*min == 0) {
        *min = max_u64(avg / 32 * 8, least);
    }
    if (*max == 0) {
        *max = min_u64(max_u64(8 * avg, 2 * *min), SETTING_MAX_LENGTH);
    }
    return *min > *max ? "min is above max" : avg > *max ? "avg is above max" : NULL;
}

double bytes_mean_wait(double spacing, double most) {
    return -spacing * expm1(-most / spacing);
}

const char *bytes_complete_masked(Setting *setting, uint64_t avg, uint64_t least, uint64_t *min,
                                  uint64_t *max) {
    const char *contradiction = bytes_complete_limits(avg, least, min, max);
    if (contradiction != NULL) {
        return contradiction;
    }
    setting->shortest = *min;
    setting->longest = *max;
    setting->mean_length =
        (double)*min + 8 * bytes_mean_wait((double)avg / 8, (double)(*max - *min) / 8);
    /* 1.75 is measured at the usual min. A longer one hides more of the cuts that were made before.
     */
    setting->seam_chunks = 1.5 + (double)*min / (double)avg;
    return (avg & (avg - 1)) != 0 ? "avg has no mask: it must be a power of two, as 8KiB is" : NULL;
}

const char *bytes_complete_windowed(Setting *setting, uint64_t *max, double mean_beyond) {
    uint64_t window = setting_main(setting);
    double beyond = 8 * mean_beyond;
    if (*max == 0) {
        *max = min_u64(8 * window + UINT64_C(8) * 2048, SETTING_MAX_LENGTH);
    }
    setting->shortest = window;
    setting->longest = *max;
    setting->mean_length = fmin((double)window + beyond, (double)*max);
    /* Two cuts that differ draw together by about `beyond` a chunk, in a random walk. */
    setting->seam_chunks = 1.5 + pow((double)window / (beyond + 8), 2) / 8;
    return window > *max ? "window is above max" : NULL;
}
