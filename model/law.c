#include "model/law.h"

#include "model/base/elementary.h"
#include "model/base/sum.h"
#include "model/laws/family.h"

#include <string.h>

Law law_uniform(uint32_t shortest, uint32_t longest) {
    return (Law){
        .kind = shortest == longest ? LAW_CONSTANT : LAW_UNIFORM,
        .family = &law_family_uniform,
        .values = {shortest, longest},
        .shortest = shortest,
        .longest = longest,
        .step = 1,
        .mean = ((double)shortest + longest) / 2,
        .likeliest = 1 / ((double)longest - shortest + 1),
        .entropy = log2((double)longest - shortest + 1),
    };
}

bool law_align(Law *law, uint32_t align, uint32_t *stray) {
    for (size_t i = 0; i < law->entry_count; i++) {
        *stray = law->entries[i].length;
        if (*stray % align != 0) {
            return false;
        }
    }
    if (law->kind == LAW_TABLE || align == 1) {
        return true;
    }
    uint32_t first = (law->shortest + align - 1) / align, last = law->longest / align;
    *stray = law->shortest;
    if (first > last) {
        return false;
    }
    law->kind = first == last ? LAW_CONSTANT : LAW_UNIFORM;
    law->shortest = first * align;
    law->longest = last * align;
    law->step = align;
    law->mean = ((double)law->shortest + law->longest) / 2;
    law->likeliest = 1 / ((double)last - first + 1);
    law->entropy = elementary_log2((double)last - first + 1);
    return true;
}

static uint32_t uniform_count(const Law *law) {
    return (law->longest - law->shortest) / law->step + 1;
}

static int compare_entries(const void *a, const void *b) {
    uint32_t left = ((const LawEntry *)a)->length, right = ((const LawEntry *)b)->length;
    return (left > right) - (left < right);
}

/* Keeps the entries that can occur, and notes the chance of each. */
static void keep_possible(Law *law, size_t count, double *probabilities) {
    for (size_t i = 0; i < count; i++) {
        law->total_weight += law->entries[i].weight;
    }
    for (size_t i = 0; i < count; i++) {
        double probability = law->entries[i].weight / law->total_weight;
        if (probability > 0) {
            if (law->runs != NULL) {
                law->runs[law->entry_count] = law->runs[i];
            }
            probabilities[law->entry_count] = probability;
            law->entries[law->entry_count++] = law->entries[i];
        }
    }
}

static void summarize(Law *law, const double *probabilities) {
    Sum mean = {0};
    law->shortest = law->entries[0].length;
    for (size_t i = 0; i < law->entry_count; i++) {
        Law run = law_of_entry(law, &law->entries[i]);
        double each = probabilities[i] * run.likeliest;
        law->longest = run.longest;
        law->likeliest = fmax(law->likeliest, each);
        law->entropy -= probabilities[i] * (law->runs != NULL ? elementary_log2(each) : log2(each));
        sum_add(&mean, probabilities[i] * run.mean);
        if (law->runs != NULL) {
            law->digest = random_derive_real(
                law->digest, (uint64_t)run.shortest << 32 | run.longest, probabilities[i]);
        }
    }
    /* A whole mean must come out whole despite rounding, because D defaults to its floor. */
    double whole = round(sum_value(&mean));
    law->mean = fabs(sum_value(&mean) - whole) < 1e-13 * whole ? whole : sum_value(&mean);
}

Status law_init_table(Law *law, const LawEntry *entries, size_t count) {
    return law_init_runs(law, entries, NULL, count, 0);
}

Status law_init_runs(Law *law, const LawEntry *entries, const uint32_t *runs, size_t count,
                     uint32_t step) {
    Status status = STATUS_NO_MEMORY;
    *law = (Law){.kind = LAW_TABLE,
                 .step = runs != NULL ? step : 0,
                 .entries = array_zeroed(count, sizeof *entries),
                 .runs = runs != NULL ? array_zeroed(count, sizeof *runs) : NULL};
    double *probabilities = array_zeroed(count, sizeof *probabilities);
    if (law->entries == NULL || probabilities == NULL || (runs != NULL && law->runs == NULL)) {
        goto out;
    }
    memcpy(law->entries, entries, count * sizeof *entries);
    if (runs != NULL) {
        memcpy(law->runs, runs, count * sizeof *runs);
    } else {
        qsort(law->entries, count, sizeof *entries, compare_entries);
    }
    keep_possible(law, count, probabilities);
    summarize(law, probabilities);
    uint32_t shortest = law->shortest;
    if (shortest == law->longest) {
        law_free(law);
        *law = law_uniform(shortest, shortest);
        status = STATUS_OK;
    } else {
        law->sampler = gsl_ran_discrete_preproc(law->entry_count, probabilities);
        status = law->sampler != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    }
out:
    free(probabilities);
    if (status != STATUS_OK) {
        law_free(law);
    }
    return status;
}

void law_free(Law *law) {
    free(law->entries);
    free(law->runs);
    gsl_ran_discrete_free(law->sampler);
    *law = (Law){0};
}

uint32_t law_draw(const Law *law, Random *random) {
    if (law->kind == LAW_TABLE) {
        const LawEntry *entry = &law->entries[gsl_ran_discrete(&random->gsl, law->sampler)];
        if (law->runs == NULL) {
            return entry->length;
        }
        Law run = law_of_entry(law, entry);
        return law_draw(&run, random);
    }
    return law->shortest +
           law->step * (uint32_t)gsl_rng_uniform_int(&random->gsl, uniform_count(law));
}

/* The last entry that starts at or before `length`, or else the first. */
static const LawEntry *entry_at(const Law *law, uint32_t length) {
    size_t low = 0, high = law->entry_count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(law->entries[middle].length <= length ? &low : &high) = middle;
    }
    return &law->entries[low];
}

double law_probability(const Law *law, uint32_t length) {
    if (law->kind == LAW_TABLE) {
        const LawEntry *entry = entry_at(law, length);
        Law run = law_of_entry(law, entry);
        return entry->weight / law->total_weight * law_probability(&run, length);
    }
    bool inside = law->shortest <= length && length <= law->longest && length % law->step == 0;
    return inside ? law->likeliest : 0;
}

static double uniform_variance(const Law *law) {
    double values = uniform_count(law);
    return (values * values - 1) / 12 * law->step * law->step;
}

double law_deviation(const Law *law) {
    double variance = law->entry_count == 0 ? uniform_variance(law) : 0;
    for (size_t i = 0; i < law->entry_count; i++) {
        Law run = law_of_entry(law, &law->entries[i]);
        double chance = law->entries[i].weight / law->total_weight, distance = run.mean - law->mean;
        variance += chance * distance * distance + chance * uniform_variance(&run);
    }
    return sqrt(variance);
}

RandomKey law_derive_key(const Law *law, RandomKey key) {
    key = random_derive(key, law->shortest, law->longest);
    if (law->runs != NULL) { /* thousands of them would be slow to go through for each trial */
        return random_derive(key, law->digest.words[0], law->digest.words[1]);
    }
    for (size_t i = 0; i < law->entry_count; i++) {
        double probability = law->entries[i].weight / law->total_weight;
        key = random_derive_real(key, law->entries[i].length, probability);
    }
    return key;
}
