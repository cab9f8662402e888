#include "model/laws/family.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

const LawFamily *const law_families[] = {
#define LAW(name) &law_family_##name,
#include "model/laws/list.inc"
    NULL};

static Status tabulate(Law *law, const LawFamily *family, const uint64_t *values, LawRange range,
                       Error *cause) {
    uint64_t count = (range.longest - range.shortest) / range.step + 1;
    if (count > LAW_MOST_WEIGHTS) {
        return FAIL(cause, STATUS_BAD_INPUT, "%" PRIu64 " lengths are more than the limit of %d",
                    count, LAW_MOST_WEIGHTS);
    }
    LawEntry *entries = array_zeroed(count, sizeof *entries);
    if (entries == NULL) {
        return STATUS_NO_MEMORY;
    }
    double total = 0;
    for (uint64_t i = 0; i < count; i++) {
        uint32_t length = (uint32_t)(range.shortest + i * range.step);
        entries[i] =
            (LawEntry){length, family->weight != NULL ? family->weight(values, length) : 1};
        total += entries[i].weight >= 0 ? entries[i].weight : NAN;
    }
    Status status =
        total > 0 && isfinite(total)
            ? law_init_table(law, entries, count)
            : FAIL(cause, STATUS_BAD_INPUT, "these values give the lengths no valid weights");
    free(entries);
    return status;
}

Status law_init_family(Law *law, const LawFamily *family, const uint64_t *values, Error *cause) {
    for (size_t i = 0; i < family->parameters.count; i++) {
        TRY(parameter_check(&family->parameters.data[i], values[i], cause));
    }
    LawRange range = family->range(values);
    if (range.shortest > range.longest) {
        return FAIL(cause, STATUS_BAD_INPUT,
                    "the longest length, %" PRIu64 ", is below the shortest, %" PRIu64,
                    range.longest, range.shortest);
    }
    if (range.shortest < 1 || range.longest > LAW_MAX_LENGTH || range.step < 1) {
        return FAIL(cause, STATUS_BAD_INPUT, "the lengths must be from 1 to %" PRIu64,
                    LAW_MAX_LENGTH);
    }
    if (family->weight == NULL && range.step == 1) {
        *law = law_uniform((uint32_t)range.shortest, (uint32_t)range.longest);
    } else {
        TRY(tabulate(law, family, values, range, cause));
    }
    law->family = family;
    memcpy(law->values, values, family->parameters.count * sizeof *values);
    return STATUS_OK;
}
