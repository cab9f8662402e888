#include "model/laws/family.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

const LawFamily *const law_families[] = {
#define LAW(name) &law_family_##name,
#include "model/laws/list.inc"
    NULL};

/* What a seed draws depends on these. The weights at the two ends of a run are within the first of
 * each other, and lengths below the second, as a share of the peak's weight, are left out. */
#define RUN_TOLERANCE 0.02
#define NEGLIGIBLE_WEIGHT 0x1p-64

/* Even a flat law has about this many runs or more, for those who take a run at its mean length. */
enum { LEAST_RUNS = 256 };

/* A family's weights on their way into a table. */
typedef struct {
    const LawFamily *family;
    const uint64_t *values;
    uint32_t align;
    ARRAY(LawEntry) entries;
    ARRAY(uint32_t) runs;
    double total; /* NAN after a weight that is not valid */
    double negligible;
    uint32_t longest_run;
} Tabulation;

static double weight_of(const Tabulation *table, uint32_t length) {
    return table->family->weight != NULL ? table->family->weight(table->values, length) : 1;
}

static Status add_entry(Tabulation *table, uint32_t length, double weight) {
    table->total += weight >= 0 ? weight : NAN;
    return ARRAY_PUSH(&table->entries, (LawEntry){length, weight});
}

static Status add_each_length(Tabulation *table, LawRange range, Error *cause) {
    uint64_t count = (range.longest - range.shortest) / range.step + 1;
    if (count > LAW_MOST_WEIGHTS) {
        return FAIL(cause, STATUS_BAD_INPUT, "%" PRIu64 " lengths are more than the limit of %d",
                    count, LAW_MOST_WEIGHTS);
    }
    for (uint64_t i = 0; i < count; i++) {
        uint32_t length = (uint32_t)(range.shortest + i * range.step);
        if (length % table->align == 0) {
            TRY(add_entry(table, length, weight_of(table, length)));
        }
    }
    return STATUS_OK;
}

/* Halves the multiples first..last of align, whose weights rise or fall throughout, into runs. */
static Status add_runs(Tabulation *table, uint32_t first, uint32_t last) {
    if (first > last) {
        return STATUS_OK;
    }
    uint32_t count = last - first + 1, middle = first + (last - first) / 2;
    double left = weight_of(table, first * table->align),
           right = weight_of(table, last * table->align);
    if (fmax(left, right) <= table->negligible) {
        return STATUS_OK;
    }
    if (count == 1 ||
        (count <= table->longest_run && fabs(left - right) <= RUN_TOLERANCE * fmin(left, right))) {
        /* Simpson's rule. */
        double centre = (weight_of(table, middle * table->align) +
                         weight_of(table, (first + last - middle) * table->align)) /
                        2;
        TRY(ARRAY_PUSH(&table->runs, count));
        return add_entry(table, first * table->align, count * (left + right + 4 * centre) / 6);
    }
    TRY(add_runs(table, first, middle));
    return add_runs(table, middle + 1, last);
}

static Status add_around_peak(Tabulation *table, LawRange range) {
    uint32_t first = (uint32_t)((range.shortest + table->align - 1) / table->align);
    uint32_t last = (uint32_t)(range.longest / table->align);
    uint32_t peak = (uint32_t)(range.peak / table->align);
    if (first > last) {
        return STATUS_OK;
    }
    table->negligible = NEGLIGIBLE_WEIGHT * weight_of(table, (uint32_t)range.peak);
    table->longest_run = (last - first + 1) / LEAST_RUNS;
    TRY(add_runs(table, first, peak));
    return add_runs(table, peak + 1, last);
}

static Status tabulate(Law *law, Tabulation table, LawRange range, Error *cause) {
    Status status =
        range.peak != 0 ? add_around_peak(&table, range) : add_each_length(&table, range, cause);
    if (status != STATUS_OK) {
        goto out;
    }
    if (table.entries.count == 0 && table.align > 1) {
        status = FAIL(cause, STATUS_BAD_INPUT,
                      "no length that can occur is a multiple of align = %u", table.align);
    } else if (!(table.total > 0 && isfinite(table.total))) {
        status = FAIL(cause, STATUS_BAD_INPUT, "these values give the lengths no valid weights");
    } else {
        status = law_init_runs(law, table.entries.data, table.runs.data, table.entries.count,
                               table.align);
    }
out:
    free(table.entries.data);
    free(table.runs.data);
    return status;
}

static Status check_range(LawRange range, Error *cause) {
    if (range.shortest > range.longest) {
        return FAIL(cause, STATUS_BAD_INPUT,
                    "the longest length, %" PRIu64 ", is below the shortest, %" PRIu64,
                    range.longest, range.shortest);
    }
    if (range.shortest < 1 || range.longest > LAW_MAX_LENGTH || range.step < 1) {
        return FAIL(cause, STATUS_BAD_INPUT, "the lengths must be from 1 to %" PRIu64,
                    LAW_MAX_LENGTH);
    }
    return range.fault == NULL ? STATUS_OK : FAIL(cause, STATUS_BAD_INPUT, "%s", range.fault);
}

Status law_init_family(Law *law, const LawFamily *family, const uint64_t *values, uint32_t align,
                       Error *cause) {
    for (size_t i = 0; i < family->parameters.count; i++) {
        TRY(parameter_check(&family->parameters.data[i], values[i], cause));
    }
    LawRange range = family->range(values);
    TRY(check_range(range, cause));
    if (family->weight == NULL && range.step == 1) {
        *law = law_uniform((uint32_t)range.shortest, (uint32_t)range.longest);
    } else {
        TRY(tabulate(law, (Tabulation){family, values, .align = align}, range, cause));
    }
    law->family = family;
    memcpy(law->values, values, family->parameters.count * sizeof *values);
    return law_align(law, align, &(uint32_t){0})
               ? STATUS_OK
               : FAIL(cause, STATUS_BAD_INPUT, "no length is a multiple of align = %u", align);
}
