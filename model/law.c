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

Status law_init_table(Law *law, const LawEntry *entries, size_t count) {
    Status status = STATUS_NO_MEMORY;
    *law = (Law){.kind = LAW_TABLE, .entries = array_zeroed(count, sizeof *entries)};
    double *probabilities = array_zeroed(count, sizeof *probabilities);
    if (law->entries == NULL || probabilities == NULL) {
        goto out;
    }
    memcpy(law->entries, entries, count * sizeof *entries);
    qsort(law->entries, count, sizeof *entries, compare_entries);
    for (size_t i = 0; i < count; i++) {
        law->total_weight += law->entries[i].weight;
    }
    Sum mean = {0};
    for (size_t i = 0; i < count; i++) {
        LawEntry entry = law->entries[i];
        double probability = entry.weight / law->total_weight;
        if (probability > 0) {
            probabilities[law->entry_count] = probability;
            law->entries[law->entry_count++] = entry;
            law->likeliest = fmax(law->likeliest, probability);
            law->entropy -= probability * log2(probability);
            sum_add(&mean, probability * entry.length);
        }
    }
    /* A whole mean must come out whole despite rounding, because D defaults to its floor. */
    double whole = round(sum_value(&mean));
    law->mean = fabs(sum_value(&mean) - whole) < 1e-13 * whole ? whole : sum_value(&mean);
    uint32_t shortest = law->shortest = law->entries[0].length;
    law->longest = law->entries[law->entry_count - 1].length;
    if (law->entry_count == 1) {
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
    gsl_ran_discrete_free(law->sampler);
    *law = (Law){0};
}

uint32_t law_draw(const Law *law, Random *random) {
    if (law->kind == LAW_TABLE) {
        return law->entries[gsl_ran_discrete(&random->gsl, law->sampler)].length;
    }
    return law->shortest +
           law->step * (uint32_t)gsl_rng_uniform_int(&random->gsl, uniform_count(law));
}

double law_probability(const Law *law, uint32_t length) {
    if (law->kind == LAW_TABLE) {
        LawEntry wanted = {.length = length};
        const LawEntry *entry =
            bsearch(&wanted, law->entries, law->entry_count, sizeof wanted, compare_entries);
        return entry != NULL ? entry->weight / law->total_weight : 0;
    }
    bool inside = law->shortest <= length && length <= law->longest && length % law->step == 0;
    return inside ? law->likeliest : 0;
}

double law_deviation(const Law *law) {
    double values = law->entry_count == 0 ? uniform_count(law) : 1;
    double variance = (values * values - 1) / 12 * law->step * law->step;
    for (size_t i = 0; i < law->entry_count; i++) {
        double distance = law->entries[i].length - law->mean;
        variance += law->entries[i].weight / law->total_weight * distance * distance;
    }
    return sqrt(variance);
}

RandomKey law_derive_key(const Law *law, RandomKey key) {
    key = random_derive(key, law->shortest, law->longest);
    for (size_t i = 0; i < law->entry_count; i++) {
        double probability = law->entries[i].weight / law->total_weight;
        key = random_derive_real(key, law->entries[i].length, probability);
    }
    return key;
}
