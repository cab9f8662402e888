#include "model/hazard.h"

#include "model/base/portable.h"

RandomKey stratum_derive_key(Stratum stratum, RandomKey key) {
    if (!hazard_exists(stratum.hazard)) {
        return key;
    }
    key = random_derive(key, stratum.hazard.anchor, stratum.hazard.step);
    return random_derive(key, stratum.least, stratum.most);
}

/* The sum over the law's lengths in first..last of the chance that a symbol of that length is
 * costly. */
static double costly_among(const Exposure *exposure, uint32_t first, uint32_t last) {
    uint32_t step = exposure->hazard.step, gap = first < last ? exposure->law->step : 1;
    if (step == 0) {
        return anchorless_chance_sum(&exposure->anchorless, first, last, gap);
    }
    uint64_t both = step / common_divisor(step, gap) * gap;
    uint64_t lengths = (last - first) / gap + 1, multiples = last / both - (first - 1) / both;
    return (double)(lengths - multiples);
}

static double costly_with(const Exposure *exposure, const LawEntry *entry) {
    Law run = law_of_entry(exposure->law, entry);
    return entry->weight / exposure->law->total_weight * run.likeliest *
           costly_among(exposure, run.shortest, run.longest);
}

void exposure_init(Exposure *exposure, Hazard hazard, const Law *law) {
    *exposure = (Exposure){.hazard = hazard, .law = law};
    if (hazard.anchor != 0) {
        anchorless_init(&exposure->anchorless, hazard.anchor);
    }
    double chance = 0;
    if (law->entry_count == 0) {
        chance = costly_among(exposure, law->shortest, law->longest) * law->likeliest;
    }
    for (size_t i = 0; i < law->entry_count; i++) {
        chance += costly_with(exposure, &law->entries[i]);
    }
    exposure->chance = fmin(portable(chance), 1);
}

bool exposure_is_costly(const Exposure *exposure, const Bits *symbol) {
    if (exposure->hazard.step != 0) {
        return symbol->length % exposure->hazard.step != 0;
    }
    return !bits_hold_anchor(symbol, exposure->hazard.anchor);
}

static uint32_t draw_costly_length(const Exposure *exposure, Random *random) {
    const Law *law = exposure->law;
    Law among = *law;
    double left = gsl_rng_uniform(&random->gsl) * exposure->chance;
    for (size_t i = 0; i < law->entry_count && left >= 0; i++) {
        double chance = costly_with(exposure, &law->entries[i]);
        if (chance > 0) {
            among = law_of_entry(law, &law->entries[i]);
        }
        left -= chance;
    }
    uint32_t length = law->kind == LAW_TABLE && among.kind == LAW_CONSTANT ? among.shortest : 0;
    /* No length is likelier to lack an anchor than the shortest. */
    double most =
        exposure->hazard.step != 0 ? 1 : costly_among(exposure, among.shortest, among.shortest);
    while (length == 0) {
        uint32_t draw = law_draw(&among, random);
        length =
            gsl_rng_uniform(&random->gsl) * most < costly_among(exposure, draw, draw) ? draw : 0;
    }
    return length;
}

static Status draw_fair_bits(uint32_t length, Random *random, Bits *out) {
    size_t words = bits_word_count(length);
    TRY(bits_reserve(out, length));
    for (size_t i = 0; i < words; i++) {
        out->words[i] = random_next(random);
    }
    out->words[words - 1] &= UINT64_MAX >> (64 * words - length);
    out->length = length;
    return STATUS_OK;
}

Status exposure_draw(const Exposure *exposure, bool costly, Random *random, Bits *out) {
    if (!costly) {
        do {
            TRY(draw_fair_bits(law_draw(exposure->law, random), random, out));
        } while (exposure_is_costly(exposure, out));
        return STATUS_OK;
    }
    uint32_t length = draw_costly_length(exposure, random);
    if (exposure->hazard.step != 0) {
        return draw_fair_bits(length, random, out);
    }
    return anchorless_draw(&exposure->anchorless, length, random, out);
}

/* Only the four operations are used, so that the chances are the same on every CPU. */
CountLaw count_law_make(uint64_t symbols, double chance) {
    double n = (double)symbols, odds = chance / (1 - chance), total = 0;
    uint64_t mode = min_u64((uint64_t)((n + 1) * chance), symbols);
    uint64_t first = mode - min_u64(mode, COUNT_LAW_SIZE / 2);
    CountLaw law = {(uint32_t)first, (uint32_t)min_u64(symbols - first + 1, COUNT_LAW_SIZE), {0}};
    law.chance[mode - first] = 1;
    for (uint64_t k = mode; k > first; k--) {
        law.chance[k - 1 - first] = law.chance[k - first] * (double)k / (n - (double)k + 1) / odds;
    }
    for (uint64_t k = mode + 1; k < first + law.size; k++) {
        law.chance[k - first] = law.chance[k - 1 - first] * (n - (double)k + 1) / (double)k * odds;
    }
    for (uint32_t i = 0; i < law.size; i++) {
        total += law.chance[i];
    }
    for (uint32_t i = 0; i < law.size; i++) {
        law.chance[i] /= total;
    }
    return law;
}

uint32_t count_law_draw(const CountLaw *law, Stratum stratum, Random *random) {
    double left = 0;
    for (uint32_t k = stratum.least; k <= stratum.most; k++) {
        left += law->chance[k - law->first];
    }
    left *= gsl_rng_uniform(&random->gsl);
    uint32_t count = stratum.least;
    for (; count < stratum.most && left >= law->chance[count - law->first]; count++) {
        left -= law->chance[count - law->first];
    }
    return count;
}
