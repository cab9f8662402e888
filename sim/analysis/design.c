#include "sim/analysis/design.h"

#include "model/base/portable.h"
#include "schemes/engines/engine.h"
#include "sim/analysis/hazard_cost.h"

/* Strata are split until what stands out within them moves the mean by less than this many standard
 * deviations, which is a standard error of 10^5 trials. */
#define NEGLIGIBLE_SHIFT 0.003

/* A symbol that is not costly is drawn by trial and error, so it must have this chance at least. */
#define LEAST_HARMLESS_CHANCE (1.0 / 64)

/* Symbols drawn for a stratum are not checked to differ. Two of them coincide with a chance below
 * A^2 2^-length, which changes a code length by a factor of B at most. */
#define MOST_COINCIDENCE_ERROR 1e-4

/* Up to this many trials, every trial is matched by an observation. */
enum { MATCHED_TRIALS = 256 };

/* Another chunker is compared with this many anchors. The longest is as far apart as the chunks
 * that a seam disturbs, which are UNKNOWN_SEAM_CHUNKS if it does not say. */
enum { LIKE_ANCHORS = 4, UNKNOWN_SEAM_CHUNKS = 4 };

/* The forecast for each count of costly symbols. */
typedef struct {
    Hazard hazard;
    bool drawable;
    CountLaw counts;
    HazardCost costs[COUNT_LAW_SIZE];
    double noise; /* root mean square */
} Outlook;

/* Consecutive counts, as indices into an Outlook. */
typedef struct {
    uint32_t first, last;
    double chance, mean;
    double shift; /* the part of the overall mean that is due to counts that stand out here */
} Span;

static bool outlook_init(Outlook *outlook, const Source *source, const Facts *facts,
                         const Setting *setting, Hazard hazard) {
    Exposure exposure;
    exposure_init(&exposure, hazard, &source->law);
    double symbols = fmin(facts->A, facts->B), p = exposure.chance;
    /* A count that varies more is as good as normal. */
    if (p < 1e-30 || p >= 1 || symbols * p * (1 - p) > COUNT_LAW_MOST_VARIANCE) {
        return false;
    }
    outlook->hazard = hazard;
    outlook->drawable =
        1 - p >= LEAST_HARMLESS_CHANCE &&
        symbols * symbols * facts->B * exp2(-facts->shortest) <= MOST_COINCIDENCE_ERROR;
    outlook->counts = count_law_make((uint64_t)symbols, p);
    double variance = 0;
    for (uint32_t i = 0; i < outlook->counts.size; i++) {
        HazardCost cost =
            hazard_cost(setting, facts, hazard, (outlook->counts.first + i) / symbols);
        outlook->costs[i] = (HazardCost){portable(cost.stored), portable(cost.noise)};
        variance += outlook->counts.chance[i] * outlook->costs[i].noise * outlook->costs[i].noise;
    }
    outlook->noise = sqrt(variance);
    return true;
}

/* How far count `i` is from the span's mean, or 0 unless the step to it exceeds the noise. */
static double lump(const Outlook *outlook, const Span *span, uint32_t i) {
    const HazardCost *cost = outlook->costs;
    double distance = cost[i].stored - span->mean;
    bool rises = cost[span->last].stored >= cost[span->first].stored;
    bool past_the_mean = (distance > 0) == rises;
    if (i == (past_the_mean ? span->first : span->last)) {
        return 0;
    }
    const HazardCost *nearer = past_the_mean ? &cost[i - 1] : &cost[i + 1];
    return fabs(cost[i].stored - nearer->stored) > nearer->noise ? distance : 0;
}

static Span span_make(const Outlook *outlook, uint32_t first, uint32_t last) {
    Span span = {.first = first, .last = last};
    for (uint32_t i = first; i <= last; i++) {
        span.chance += outlook->counts.chance[i];
        span.mean += outlook->counts.chance[i] * outlook->costs[i].stored;
    }
    span.mean = span.chance > 0 ? span.mean / span.chance : 0;
    for (uint32_t i = first; i <= last; i++) {
        span.shift += outlook->counts.chance[i] * fabs(lump(outlook, &span, i));
    }
    return span;
}

static double span_deviation(const Outlook *outlook, const Span *span) {
    double variance = 0;
    for (uint32_t i = span->first; i <= span->last; i++) {
        double distance = outlook->costs[i].stored - span->mean;
        variance += outlook->counts.chance[i] * distance * distance;
    }
    return sqrt(variance / span->chance);
}

static bool span_is_lumpy(const Outlook *outlook, const Span *span) {
    return span->shift > NEGLIGIBLE_SHIFT * outlook->noise;
}

/* Splits the worst span where its costs cross their mean. False if none needs it. */
static bool split_worst(const Outlook *outlook, Span *spans, size_t count) {
    size_t worst = 0;
    for (size_t i = 1; i < count; i++) {
        worst = spans[i].shift > spans[worst].shift ? i : worst;
    }
    Span whole = spans[worst];
    if (!span_is_lumpy(outlook, &whole)) {
        return false;
    }
    const HazardCost *cost = outlook->costs;
    uint32_t cut = whole.first + 1;
    while (cut < whole.last &&
           (cost[cut].stored > whole.mean) == (cost[whole.first].stored > whole.mean)) {
        cut++;
    }
    for (size_t i = count; i > worst + 1; i--) {
        spans[i] = spans[i - 1];
    }
    spans[worst] = span_make(outlook, whole.first, cut - 1);
    spans[worst + 1] = span_make(outlook, cut, whole.last);
    return true;
}

static void add_allowances(Design *design, const Outlook *outlook, const Span *span) {
    for (uint32_t i = span->first; i <= span->last; i++) {
        double chance = outlook->counts.chance[i], shift = chance * lump(outlook, span, i);
        for (int size = 0; size < DESIGN_SIZES && ldexp(chance, size) < SIGHTINGS * span->chance;
             size++) {
            design->allowances[size].below += fmax(-shift, 0);
            design->allowances[size].above += fmax(shift, 0);
        }
    }
}

static void stratify(Design *design, const Outlook *outlook, Span whole) {
    Span spans[DESIGN_MOST_STRATA] = {whole};
    while (outlook->drawable && design->count < DESIGN_MOST_STRATA &&
           split_worst(outlook, spans, design->count)) {
        design->count++;
    }
    for (size_t i = 0; i < design->count; i++) {
        uint32_t first = outlook->counts.first;
        if (design->count > 1) {
            design->strata[i] =
                (Stratum){outlook->hazard, first + spans[i].first, first + spans[i].last};
            design->chances[i] = spans[i].chance;
        }
        add_allowances(design, outlook, &spans[i]);
    }
}

/* Adds chance times cost for the likeliest symbols, as far as it is too rare to show that any of
 * them is odd: costly, or harmless where `costly` is false. */
static void allow_for_odd_symbols(Margin *allowances, const Popularity *popularity,
                                  const Facts *facts, const Setting *setting, Hazard hazard,
                                  double chance, bool costly) {
    double passed = 0;
    ARRAY_FOR_EACH(class, &popularity->classes) {
        if (passed * chance >= SIGHTINGS || class->count < 0) {
            break;
        }
        double cost = portable(hazard_cost_of_symbol(setting, facts, hazard, class->chance));
        for (int size = 0; size < DESIGN_SIZES; size++) {
            double odd = fmin(class->count * chance, ldexp(SIGHTINGS, -size) - passed * chance);
            *(costly ? &allowances[size].above : &allowances[size].below) += fmax(odd, 0) * cost;
        }
        passed += class->count;
    }
}

static void raise_allowances(Design *design, const Margin *least) {
    for (size_t size = 0; size < DESIGN_SIZES; size++) {
        design->allowances[size].below = fmax(design->allowances[size].below, least[size].below);
        design->allowances[size].above = fmax(design->allowances[size].above, least[size].above);
    }
}

/* With unequal popularity it matters which symbols are costly and not how many, so strata by their
 * number would leave the rare cases rare. The trials are ordinary, and the worst hazard widens the
 * interval. */
static Design design_for_popularity(const Source *source, Facts facts, const Setting *setting) {
    Design design = {.count = 1, .chances = {1}};
    Hazard hazards[HAZARDS_MOST];
    size_t count = hazards_list(setting, &source->law, hazards);
    facts.A = facts.distinct = popularity_distinct(source->popularity, facts.B);
    for (size_t i = 0; i < count; i++) {
        Exposure exposure;
        Margin allowances[DESIGN_SIZES] = {0};
        exposure_init(&exposure, hazards[i], &source->law);
        if (exposure.chance < 1e-30 || exposure.chance >= 1) {
            continue;
        }
        bool costly = exposure.chance < 0.5;
        allow_for_odd_symbols(allowances, source->popularity, &facts, setting, hazards[i],
                              costly ? exposure.chance : 1 - exposure.chance, costly);
        design.lopsided = true;
        raise_allowances(&design, allowances);
    }
    return design;
}

/* For one of the paper's chunkers. The first hazard that stands out gets the strata, and any other
 * widens the interval. */
static Design design_for_hazards(const Source *source, const Facts *facts, const Setting *setting,
                                 bool may_stratify) {
    if (source->popularity != NULL) {
        return design_for_popularity(source, *facts, setting);
    }
    Design design = {.count = 1, .chances = {1}};
    Hazard hazards[HAZARDS_MOST];
    size_t count = hazards_list(setting, &source->law, hazards);
    for (size_t i = 0; i < count; i++) {
        Outlook outlook = {0};
        if (!outlook_init(&outlook, source, facts, setting, hazards[i])) {
            continue;
        }
        outlook.drawable &= may_stratify;
        Span whole = span_make(&outlook, 0, outlook.counts.size - 1);
        design.lopsided |= span_deviation(&outlook, &whole) > outlook.noise / 2;
        if (span_is_lumpy(&outlook, &whole)) {
            Design own = {.count = 1, .chances = {1}};
            stratify(&own, &outlook, whole);
            design = may_stratify ? own : design;
            raise_allowances(&design, own.allowances);
            design.lopsided = true;
            may_stratify = false;
        }
    }
    return design;
}

/* Any other chunker borrows the hazards of the paper's. One that reads bytes is put out of step as
 * chunks of 8 bits are. And one that does not find its cuts again within a symbol pays as if that
 * had no anchor. That chance is not known, so the worst of several anchors widens the interval. */
Design design_make(const Source *source, const Facts *facts, const Setting *setting) {
    if (setting->anchor != 0 || setting->period != 0) {
        return design_for_hazards(source, facts, setting, true);
    }
    Setting like = setting_make(SCHEME_FIXED, setting->chunker->cuts_bytes ? 8 : 1);
    Design design = design_for_hazards(source, facts, &like, true);
    double lost = setting->mean_length *
                  (setting->seam_chunks > 0 ? setting->seam_chunks : UNKNOWN_SEAM_CHUNKS);
    uint64_t longest = min_u64(bits_needed((uint64_t)fmax(lost / 2, 1)), SCHEME_MAX_M);
    for (uint64_t M = longest; M > 0 && M + LIKE_ANCHORS > longest; M--) {
        like = setting_make(SCHEME_VARIABLE, M);
        Design uncut = design_for_hazards(source, facts, &like, false);
        design.lopsided |= uncut.lopsided;
        raise_allowances(&design, uncut.allowances);
    }
    return design;
}

uint64_t design_observations(const Design *design, uint64_t trials) {
    return max_u64(min_u64(trials, MATCHED_TRIALS), trials / design->count);
}

Status design_seconds(const Design *design, const Source *source, const Setting *setting,
                      double *seconds) {
    Plan plan;
    Status status = plan_init(&plan, NULL, source, setting, 1, 1);
    *seconds = plan.seconds;
    for (size_t s = 0; s < design->count && design_is_stratified(design); s++) {
        *seconds += plan.seconds + source_stratum_seconds(source, design->strata[s]);
    }
    *seconds = portable(*seconds);
    plan_free(&plan);
    return status;
}

Margin design_allowance(const Design *design, uint64_t observations) {
    return design->allowances[min_u64(bits_needed(observations / 2), DESIGN_SIZES - 1)];
}
