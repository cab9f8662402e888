#include "bounds/law_tail.h"

double law_tail_above(LawTail *tail, uint64_t x) {
    const Law *law = tail->law;
    if (x < law->shortest || x >= law->longest) {
        return x < law->shortest;
    }
    if (law->kind != LAW_TABLE) {
        uint32_t longer = (law->longest - (uint32_t)x + law->step - 1) / law->step;
        return longer * law->likeliest;
    }
    const LawEntry *entry = &law->entries[tail->passed];
    for (; law_of_entry(law, entry).longest <= x; entry++, tail->passed++) {
        tail->weight += entry->weight;
    }
    Law run = law_of_entry(law, entry);
    double within = entry->weight * (1 - law_tail_above(&(LawTail){.law = &run}, x));
    return 1 - (tail->weight + within) / law->total_weight;
}

uint64_t law_tail_level_until(LawTail *tail, uint64_t x, uint64_t limit, uint32_t align) {
    const Law *law = tail->law;
    if (x >= law->longest) {
        return limit;
    }
    law_tail_above(tail, x);
    Law run = law->kind == LAW_TABLE ? law_of_entry(law, &law->entries[tail->passed]) : *law;
    if (x + align < run.shortest) {
        return min_u64(run.shortest - align, limit);
    }
    uint32_t last = run.longest;
    for (size_t i = tail->passed + 1; i < law->entry_count && last < limit; i++) {
        Law next = law_of_entry(law, &law->entries[i]);
        if (next.shortest != last + align ||
            law->entries[i].weight * next.likeliest !=
                law->entries[tail->passed].weight * run.likeliest) {
            break;
        }
        last = next.longest;
    }
    return min_u64(last, limit);
}

double law_tail_sum(LawTail *tail, uint64_t from, uint64_t to, uint32_t align) {
    double sum = 0;
    while (from < to) {
        uint64_t next = law_tail_level_until(tail, from, to, align), count = (next - from) / align;
        double first = law_tail_above(tail, from), fall = first - law_tail_above(tail, next);
        sum += (double)count * first - (double)(count - 1) * fall / 2;
        from = next;
    }
    return sum;
}
