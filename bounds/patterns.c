#include "bounds/patterns.h"

#include <math.h>

enum { RING = 64, RESCALE = 256 };

static int moebius(unsigned n) {
    int sign = 1;
    for (unsigned prime = 2; n > 1; prime++) {
        if (n % (prime * prime) == 0) {
            return 0;
        }
        if (n % prime == 0) {
            n /= prime;
            sign = -sign;
        }
    }
    return sign;
}

uint64_t patterns_aperiodic(unsigned L) {
    int64_t sum = 0;
    for (unsigned d = 1; d <= L; d++) {
        sum += L % d == 0 ? moebius(d) * (INT64_C(1) << L / d) : 0;
    }
    return (uint64_t)sum;
}

/* 10^M cannot overlap itself, so the chance q(n) is q(n-1) - 2^-(M+1) q(n-M-1). */
double patterns_log_no_anchor(uint64_t length, unsigned M) {
    if (M == 1) { /* 0...01...1; the recurrence has a double root here, and would drift */
        return log2((double)length + 1) - (double)length;
    }
    double chance[RING], pattern = ldexp(1, -(int)M - 1), tiny = ldexp(1, -RESCALE), scale = 0;
    for (unsigned i = 0; i < RING; i++) {
        chance[i] = 1;
    }
    for (uint64_t n = M + 1; n <= length; n++) {
        chance[n % RING] = chance[(n - 1) % RING] - pattern * chance[(n - M - 1) % RING];
        if (chance[n % RING] < tiny) {
            for (unsigned i = 0; i < RING; i++) {
                chance[i] /= tiny;
            }
            scale += RESCALE;
        }
    }
    return log2(chance[length % RING]) - scale;
}
