#include "sim/results/results.h"

#include <math.h>
#include <string.h>

const char *const part_names[PART_COUNT] = {"header", "flags", "new_chunks", "pointers",
                                            "run_lengths"};
const char *const ending_names[ENDING_COUNT] = {"interrupted", "count",   "precision",
                                                "max",         "bracket", "budget"};
const char *const axis_names[AXIS_COUNT] = {"B", "A", "length", "flip", "splice", "exponent"};

const ResultScheme *results_scheme(const Results *results, const char *name) {
    for (size_t i = 0; i < results->scheme_count; i++) {
        if (strcasecmp(results->schemes[i].name, name) == 0) {
            return &results->schemes[i];
        }
    }
    return NULL;
}

ResultRow result_row_make(const ResultScheme *scheme, Setting setting) {
    ResultRow row = {
        .scheme = scheme, .setting = setting, .rate = NO_INTERVAL, .ratio = NO_INTERVAL};
    row.predicted = NO_PREDICTION;
    row.chunks = row.dictionary = row.restored = row.excess_bound = NAN;
    row.share = row.mean_chunk = row.ratio_limit.lower = row.ratio_limit.upper = NAN;
    for (CodePart part = 0; part < PART_COUNT; part++) {
        row.parts[part] = NAN;
    }
    return row;
}

static void clear_means(ResultRow *row) {
    memset(row->parts, 0, sizeof row->parts);
    row->restored = row->chunks = row->dictionary = 0;
}

/* Adds `weight` times the means of the tallies. */
static void add_means(ResultRow *row, const Tally *tallies, size_t count, double weight) {
    Bits128 parts[PART_COUNT] = {0}, restored = 0, chunks = 0, dictionary = 0;
    for (const Tally *tally = tallies; tally < tallies + count; tally++) {
        parts[PART_HEADER] += tally->header;
        parts[PART_FLAGS] += tally->flags;
        parts[PART_NEW_CHUNKS] += tally->new_chunks;
        parts[PART_POINTERS] += tally->pointers;
        parts[PART_RUN_LENGTHS] += tally->run_lengths;
        restored += tally->restored;
        chunks += tally->chunks;
        dictionary += tally->dictionary;
    }
    for (CodePart part = 0; part < PART_COUNT; part++) {
        row->parts[part] += weight * ((double)parts[part] / (double)count);
    }
    row->restored += weight * ((double)restored / (double)count);
    row->chunks += weight * ((double)chunks / (double)count);
    row->dictionary += weight * ((double)dictionary / (double)count);
}

Status row_set_tallies(ResultRow *row, const Tally *tallies, size_t count) {
    TRY(ARRAY_RESERVE(&row->bits, count));
    for (const Tally *tally = tallies; tally < tallies + count; tally++) {
        row->bits.data[row->bits.count++] = tally_bits(tally);
    }
    clear_means(row);
    add_means(row, tallies, count, 1);
    return STATUS_OK;
}

Status row_set_strata(ResultRow *row, const Evidence *evidence) {
    const Design *design = &evidence->design;
    row->strata.hazard = design->strata[0].hazard;
    row->strata.trials = evidence->count;
    clear_means(row);
    for (size_t s = 0; s < design->count; s++) {
        add_means(row, evidence->tallies[s], evidence->count, design->chances[s]);
        TRY(ARRAY_PUSH(&row->strata.list,
                       (ResultStratum){design->strata[s].least, design->strata[s].most,
                                       design->chances[s],
                                       evidence_stratum_means(evidence, s).bits}));
    }
    return STATUS_OK;
}

void result_row_free(const ResultRow *row) {
    free(row->bits.data);
    free(row->search.rates.data);
    free(row->search.ties.data);
    free(row->strata.list.data);
    free(row->checks.data);
}

void results_free(Results *results) {
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            result_row_free(row);
        }
        for (size_t id = 0; id < SCHEME_COUNT; id++) {
            free(point->predicted_by_M[id].data);
        }
        free(point->rows.data);
        cJSON_Delete(point->source);
    }
    free(results->points.data);
    free(results->fits.data);
    free(results->map.data);
    cJSON_Delete(results->config);
    cJSON_Delete(results->document);
    *results = (Results){0};
}

static size_t row_violations(const ResultRow *row) {
    size_t count = 0;
    ARRAY_FOR_EACH(check, &row->checks) {
        count += check->verdict == VERDICT_VIOLATED;
    }
    return count;
}

size_t results_violations(const Results *results) {
    size_t count = 0;
    ARRAY_FOR_EACH(point, &results->points) {
        ARRAY_FOR_EACH(row, &point->rows) {
            count += row_violations(row);
        }
    }
    return count;
}

static const BoundCheck *find_check(const ResultRow *row, const char *name) {
    static const BoundCheck none = {"", VERDICT_NOT_APPLICABLE, NAN, ""};
    ARRAY_FOR_EACH(check, &row->checks) {
        if (strcmp(check->name, name) == 0) {
            return check;
        }
    }
    return &none;
}

double row_bound(const ResultRow *row, const char *name) {
    return find_check(row, name)->bound;
}

const BoundCheck *row_headline(const ResultRow *row) {
    const BoundCheck *fine = find_check(row, "fine"), *tightest = fine;
    ARRAY_FOR_EACH(check, &row->checks) {
        if (check->bound > 1 && !(tightest->bound <= check->bound)) {
            tightest = check;
        }
    }
    return isnan(fine->bound) ? tightest : fine;
}

Verdict row_verdict(const ResultRow *row) {
    return row_violations(row) > 0 ? VERDICT_VIOLATED : row_headline(row)->verdict;
}
