#include "model/base/elementary.h"

#include <math.h>

/* ln 2 in two parts, the first of which has 32 bits so that its multiples are exact. */
#define LN2_HIGH 0x1.62e42feep-1
#define LN2_LOW 0x1.a39ef35793c76p-33

/* log((1 + z) / (1 - z)) for |z| <= 0.18, by its series. */
static double log_of_quotient(double z) {
    static const double inverses[] = {1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11,
                                      1.0 / 9,  1.0 / 7,  1.0 / 5,  1.0 / 3,  1};
    double square = z * z, sum = 0;
    for (unsigned i = 0; i < sizeof inverses / sizeof *inverses; i++) {
        sum = sum * square + inverses[i];
    }
    return 2 * z * sum;
}

double elementary_log(double x) {
    if (x == 0) {
        return -INFINITY;
    }
    int exponent = 0;
    double fraction = frexp(x, &exponent);
    if (fraction < M_SQRT1_2) {
        fraction *= 2;
        exponent--;
    }
    return exponent * LN2_HIGH +
           (log_of_quotient((fraction - 1) / (fraction + 1)) + exponent * LN2_LOW);
}

double elementary_log1p(double x) {
    return fabs(x) < 0.29 ? log_of_quotient(x / (2 + x)) : elementary_log(1 + x);
}

double elementary_log2(double x) {
    return elementary_log(x) * M_LOG2E;
}

/* e^x - 1 for |x| <= 0.35, by its series. */
static double small_expm1(double x) {
    static const double inverses[] = {1.0 / 14, 1.0 / 13, 1.0 / 12, 1.0 / 11, 1.0 / 10,
                                      1.0 / 9,  1.0 / 8,  1.0 / 7,  1.0 / 6,  1.0 / 5,
                                      1.0 / 4,  1.0 / 3,  1.0 / 2};
    double sum = 1;
    for (unsigned i = 0; i < sizeof inverses / sizeof *inverses; i++) {
        sum = 1 + sum * (x * inverses[i]);
    }
    return x * sum;
}

double elementary_exp(double x) {
    if (x < -700) {
        return 0;
    }
    double twos = round(x * M_LOG2E);
    return ldexp(1 + small_expm1(x - twos * LN2_HIGH - twos * LN2_LOW), (int)twos);
}

double elementary_expm1(double x) {
    return fabs(x) <= 0.35 ? small_expm1(x) : elementary_exp(x) - 1;
}

double binary_entropy(double p) {
    return p > 0 && p < 1 ? -(p * elementary_log(p) + (1 - p) * elementary_log1p(-p)) * M_LOG2E : 0;
}

double chance_of_any(double p, double n) {
    return p < 1 ? -elementary_expm1(n * elementary_log1p(-p)) : 1;
}
