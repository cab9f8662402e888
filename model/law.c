#include "model/law.h"

#include <math.h>
#include <string.h>

Law law_uniform(uint32_t shortest, uint32_t longest) {
    return (Law){
        .kind = shortest == longest ? LAW_CONSTANT : LAW_UNIFORM,
        .shortest = shortest,
        .longest = longest,
        .mean = ((double)shortest + longest) / 2,
        .entropy = log2((double)longest - shortest + 1),
    };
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
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        total += law->entries[i].probability;
    }
    /* Wider than a double, so that a whole mean comes out whole: D defaults to its floor. */
    long double weighted = 0, weights = 0;
    for (size_t i = 0; i < count; i++) {
        LawEntry entry = law->entries[i];
        weighted += (long double)entry.probability * entry.length;
        weights += entry.probability;
        entry.probability /= total;
        if (entry.probability > 0) {
            probabilities[law->entry_count] = entry.probability;
            law->entries[law->entry_count++] = entry;
            law->entropy -= entry.probability * log2(entry.probability);
        }
    }
    law->mean = (double)(weighted / weights);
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
           (uint32_t)gsl_rng_uniform_int(&random->gsl, law->longest - law->shortest + 1UL);
}

double law_probability(const Law *law, uint32_t length) {
    if (law->kind == LAW_TABLE) {
        LawEntry wanted = {.length = length};
        const LawEntry *entry =
            bsearch(&wanted, law->entries, law->entry_count, sizeof wanted, compare_entries);
        return entry != NULL ? entry->probability : 0;
    }
    bool inside = law->shortest <= length && length <= law->longest;
    return inside ? 1 / ((double)law->longest - law->shortest + 1) : 0;
}

RandomKey law_derive_key(const Law *law, RandomKey key) {
    key = random_derive(key, law->shortest, law->longest);
    for (size_t i = 0; i < law->entry_count; i++) {
        uint64_t probability = 0;
        memcpy(&probability, &law->entries[i].probability, sizeof probability);
        key = random_derive(key, law->entries[i].length, probability);
    }
    return key;
}
