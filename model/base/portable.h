/* Results are the same bytes on every CPU, but the last digits of GSL's and libm's functions are
 * not. */
#ifndef MODEL_BASE_PORTABLE_H
#define MODEL_BASE_PORTABLE_H

#include <math.h>

/* The first 36 bits of `value`. */
static inline double portable(double value) {
    int exponent = 0;
    double fraction = frexp(value, &exponent);
    return ldexp(round(ldexp(fraction, 36)), exponent - 36);
}

#endif
