/* Neumaier's compensated sum. All zero is the empty sum. */
#ifndef MODEL_BASE_SUM_H
#define MODEL_BASE_SUM_H

#include <math.h>

typedef struct {
    double total, lost;
} Sum;

static inline void sum_add(Sum *sum, double term) {
    double total = sum->total + term;
    sum->lost +=
        fabs(sum->total) >= fabs(term) ? (sum->total - total) + term : (term - total) + sum->total;
    sum->total = total;
}

static inline double sum_value(const Sum *sum) {
    return sum->total + sum->lost;
}

#endif
