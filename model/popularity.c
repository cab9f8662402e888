#include "model/popularity.h"

#include "model/base/elementary.h"
#include "model/base/sum.h"
#include "model/bits.h"

#include <string.h>

/* Ranks that are classes of their own, and panels of the quadrature for each factor of e. */
enum { DIRECT_RANKS = 1024, PANELS_PER_E = 8 };

static double zipf_weight(const Popularity *popularity, double rank) {
    return elementary_exp(-popularity->exponent * elementary_log(rank));
}

/* The chances are weights until `finish` has seen them all. */
static Status add_class(Popularity *popularity, double weight, double count) {
    return weight > 0 ? ARRAY_PUSH(&popularity->classes, (PopularityClass){weight, count})
                      : STATUS_OK;
}

static Status add_rank(Popularity *popularity, double rank, double count) {
    return add_class(popularity, zipf_weight(popularity, rank), count);
}

/* The sum over first..last is the integral from first - 1/2 to last + 1/2, less 1/24 of the rise in
 * the slope between those ends. The integral is Gauss and Legendre's, in the logarithm of the rank.
 */
static Status add_tail(Popularity *popularity, double first, double last) {
    static const double nodes[] = {-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831,
                                   0.906179845938664};
    static const double shares[] = {0.23692688505618908, 0.47862867049936647, 0.5688888888888889,
                                    0.47862867049936647, 0.23692688505618908};
    double from = elementary_log(first - 0.5), span = elementary_log(last + 0.5) - from;
    unsigned panels = (unsigned)(span * PANELS_PER_E) + 1;
    TRY(add_rank(popularity, first - 1, 1 - 1.0 / 24));
    TRY(add_rank(popularity, first, 1.0 / 24));
    for (unsigned panel = 0; panel < panels; panel++) {
        for (size_t i = 0; i < COUNT_OF(nodes); i++) {
            double rank = elementary_exp(from + span / panels * (panel + (1 + nodes[i]) / 2));
            TRY(add_rank(popularity, rank, rank * shares[i] / 2 * span / panels));
        }
    }
    TRY(add_rank(popularity, last, 1.0 / 24));
    return add_rank(popularity, last + 1, -1.0 / 24);
}

static uint64_t octave_size(const Popularity *popularity, size_t octave) {
    uint64_t first = UINT64_C(1) << octave;
    return min_u64(first, popularity->A + 1 - first);
}

static Status fill_zipf(Popularity *popularity) {
    bool has_tail = popularity->A / 2 > DIRECT_RANKS;
    double sum = 0;
    for (size_t octave = 0; octave < bits_needed(popularity->A); octave++) {
        sum += (double)octave_size(popularity, octave) *
               zipf_weight(popularity, ldexp(1, (int)octave));
        TRY(ARRAY_PUSH(&popularity->running, sum));
    }
    for (uint64_t rank = 1; rank <= (has_tail ? DIRECT_RANKS - 1 : popularity->A); rank++) {
        TRY(add_rank(popularity, (double)rank, 1));
    }
    return has_tail ? add_tail(popularity, DIRECT_RANKS + 1, (double)popularity->A) : STATUS_OK;
}

static int likeliest_first(const void *a, const void *b) {
    double left = ((const PopularityClass *)a)->chance,
           right = ((const PopularityClass *)b)->chance;
    return (left < right) - (left > right);
}

static Status fill_table(Popularity *popularity, const double *weights) {
    double sum = 0;
    popularity->weights = array_zeroed(popularity->A, sizeof *weights);
    if (popularity->weights == NULL) {
        return STATUS_NO_MEMORY;
    }
    memcpy(popularity->weights, weights, popularity->A * sizeof *weights);
    for (uint64_t i = 0; i < popularity->A; i++) {
        sum += weights[i];
        TRY(ARRAY_PUSH(&popularity->running, sum));
        TRY(add_class(popularity, weights[i], 1));
    }
    if (popularity->classes.count > 1) {
        qsort(popularity->classes.data, popularity->classes.count, sizeof(PopularityClass),
              likeliest_first);
    }
    return STATUS_OK;
}

static Popularity *finish(Popularity *popularity, Status filled) {
    Sum total = {0}, entropy = {0}, squares = {0};
    if (filled != STATUS_OK) {
        popularity_free(popularity);
        return NULL;
    }
    ARRAY_FOR_EACH(class, &popularity->classes) {
        sum_add(&total, class->count * class->chance);
    }
    popularity->total = sum_value(&total);
    for (size_t i = 0; i < popularity->classes.count; i++) {
        PopularityClass *class = &popularity->classes.data[i];
        double p = class->chance /= popularity->total;
        sum_add(&entropy, p > 0 ? -class->count * p * elementary_log2(p) : 0);
        sum_add(&squares, class->count * p * p);
    }
    popularity->entropy = sum_value(&entropy);
    popularity->effective = 1 / sum_value(&squares);
    return popularity;
}

static Popularity *start(uint64_t A, double exponent) {
    Popularity *popularity = malloc(sizeof *popularity);
    if (popularity != NULL) {
        *popularity = (Popularity){.A = A, .exponent = exponent};
    }
    return popularity;
}

Popularity *popularity_zipf(uint64_t A, double exponent) {
    Popularity *popularity = start(A, exponent);
    return popularity != NULL ? finish(popularity, fill_zipf(popularity)) : NULL;
}

Popularity *popularity_table(uint64_t A, const double *weights) {
    Popularity *popularity = start(A, 0);
    return popularity != NULL ? finish(popularity, fill_table(popularity, weights)) : NULL;
}

void popularity_free(Popularity *popularity) {
    if (popularity != NULL) {
        free(popularity->weights);
        free(popularity->running.data);
        free(popularity->classes.data);
        free(popularity);
    }
}

/* The first of the running sums above a uniform share of the last. */
static size_t draw_running(const Popularity *popularity, Random *random) {
    const double *running = popularity->running.data;
    double total = running[popularity->running.count - 1], point = total;
    while (point >= total) { /* only rounding can repeat this */
        point = gsl_rng_uniform(&random->gsl) * total;
    }
    size_t low = 0;
    for (size_t left = popularity->running.count; left > 1; left -= left / 2) {
        low += running[low + left / 2 - 1] <= point ? left / 2 : 0;
    }
    return low;
}

/* Zipf's law is drawn by rejection, so that it needs no table: an octave by the weight of its first
 * rank, a rank within it, and then a test of that rank's weight against the first's. */
uint64_t popularity_draw(const Popularity *popularity, Random *random) {
    if (popularity->weights != NULL) {
        return draw_running(popularity, random);
    }
    for (;;) {
        size_t octave = draw_running(popularity, random);
        uint64_t rank = (UINT64_C(1) << octave) +
                        gsl_rng_uniform_int(&random->gsl, octave_size(popularity, octave));
        if (gsl_rng_uniform(&random->gsl) <
            zipf_weight(popularity, ldexp((double)rank, -(int)octave))) {
            return rank - 1;
        }
    }
}

double popularity_information(const Popularity *popularity, uint64_t symbol) {
    return -elementary_log2((popularity->weights != NULL
                                 ? popularity->weights[symbol]
                                 : zipf_weight(popularity, (double)symbol + 1)) /
                            popularity->total);
}

double popularity_distinct(const Popularity *popularity, double draws) {
    Sum distinct = {0};
    ARRAY_FOR_EACH(class, &popularity->classes) {
        sum_add(&distinct, class->count * chance_of_any(class->chance, draws));
    }
    return fmax(1, fmin(sum_value(&distinct), draws));
}

RandomKey popularity_derive_key(const Popularity *popularity, RandomKey key) {
    key = random_derive_real(key, 0, popularity->exponent);
    for (uint64_t i = 0; popularity->weights != NULL && i < popularity->A; i++) {
        key = random_derive_real(key, i + 1, popularity->weights[i] / popularity->total);
    }
    return key;
}
