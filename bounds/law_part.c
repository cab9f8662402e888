#include "bounds/law_part.h"

#include "bounds/law_tail.h"

Status law_part_init(Law *part, double *chance, const Law *law, uint64_t from, uint64_t to,
                     uint32_t align) {
    ARRAY(LawEntry) entries = {0};
    ARRAY(uint32_t) runs = {0};
    LawTail tail = {.law = law};
    Status status = STATUS_OK;
    *chance = 0;
    for (to = min_u64(to, law->longest); from < to;) {
        uint64_t last = law_tail_level_until(&tail, from, to, align);
        uint32_t first = (uint32_t)from + align, count = (uint32_t)((last - from) / align);
        double weight = count * law_probability(law, first);
        if (weight > 0) {
            TRY_OUT(ARRAY_PUSH(&entries, (LawEntry){first, weight}));
            TRY_OUT(ARRAY_PUSH(&runs, count));
            *chance += weight;
        }
        from = last;
    }
    if (entries.count > 0) {
        status = law_init_runs(part, entries.data, runs.data, entries.count, align);
    }
out:
    free(entries.data);
    free(runs.data);
    return status;
}
