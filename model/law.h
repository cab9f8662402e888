/* The law of a length in bits: a symbol's, which is at least 1, or that of part of a splice. */
#ifndef MODEL_LAW_H
#define MODEL_LAW_H

#include "model/base/array.h"
#include "model/random.h"

#include <gsl/gsl_randist.h>

#define LAW_MAX_LENGTH UINT64_C(1000000000)

enum { LAW_MOST_VALUES = 6 };

typedef struct LawFamily LawFamily; /* model/laws/family.h */

/* How a law is held, whatever its family. */
typedef enum { LAW_CONSTANT, LAW_UNIFORM, LAW_TABLE } LawKind;

typedef struct {
    uint32_t length;
    double weight;
} LawEntry;

/* A law with one possible length is LAW_CONSTANT however it was written. */
typedef struct {
    LawKind kind;
    uint32_t shortest, longest;
    uint32_t step; /* between the lengths; in a table, between those of a run, or else 0 */
    double mean;
    double likeliest;  /* the largest P(L = length) */
    double entropy;    /* H(L), bits */
    LawEntry *entries; /* LAW_TABLE only: by rising length, every weight positive */
    size_t entry_count;
    /* NULL, or by entry: its weight is shared equally by a run of this many lengths from its own
     * on. */
    uint32_t *runs;
    RandomKey digest; /* of the runs */
    double total_weight;
    gsl_ran_discrete_t *sampler;
    /* How it was written; no family means a table. No draw depends on these. */
    const LawFamily *family;
    uint64_t values[LAW_MOST_VALUES];
} Law;

/* Uniform on shortest..longest, both included; shortest <= longest. It owns nothing. */
Law law_uniform(uint32_t shortest, uint32_t longest);

/* Keeps a law that is no table to the multiples of `align` in its range. False if there is none, or
 * if a table has another length, which goes to `*stray`. */
bool law_align(Law *law, uint32_t align, uint32_t *stray);

/* The entries have distinct lengths, and weights >= 0 with a positive finite sum. They are
 * copied. */
Status law_init_table(Law *law, const LawEntry *entries, size_t count);

/* The same with `runs`, unless that is NULL. Entries with runs come by rising length, the runs do
 * not overlap, and their lengths are multiples of `step`. */
Status law_init_runs(Law *law, const LawEntry *entries, const uint32_t *runs, size_t count,
                     uint32_t step);

/* The law among the lengths of a table's entry: constant or uniform. It owns nothing, and its
 * entropy is not set. */
static inline Law law_of_entry(const Law *law, const LawEntry *entry) {
    uint32_t count = law->runs != NULL ? law->runs[entry - law->entries] : 1;
    uint32_t step = law->runs != NULL ? law->step : 1, last = entry->length + (count - 1) * step;
    return (Law){.kind = count > 1 ? LAW_UNIFORM : LAW_CONSTANT,
                 .shortest = entry->length,
                 .longest = last,
                 .step = step,
                 .mean = ((double)entry->length + last) / 2,
                 .likeliest = 1.0 / count};
}

void law_free(Law *law);

uint32_t law_draw(const Law *law, Random *random);

/* P(L = length). */
double law_probability(const Law *law, uint32_t length);

/* The standard deviation of L. */
double law_deviation(const Law *law);

/* A key that depends on `key` and on the law. */
RandomKey law_derive_key(const Law *law, RandomKey key);

#endif
