#include "bounds/prediction/phases.h"

#include <math.h>

enum { MOST_STRAYS = 8, STEP_CASES = 3 * (MOST_STRAYS + 1), MOST_STEPS = 32 };

/* Fewer returns to a phase than this change nothing. */
#define LEAST_RETURNS 1e-6

/* A return at the lag n counts e^(-n LAG_DISCOUNT / B). Two blocks are B/3 apart on average. */
#define LAG_DISCOUNT 3.0

/* A rate at which the first block's step is forgotten by the second. */
#define NEVER_STAYS 1e3

/* A case that is rarer than this is left out. */
#define NEGLIGIBLE_CHANCE 1e-12

/* The lengths that are multiples of a step. */
typedef struct {
    uint64_t step;
    double chance, mean, variance;
} InStep;

static InStep in_step(const Law *law, uint64_t step) {
    double weight = 0, bits = 0, squares = 0;
    if (law->entry_count == 0) {
        double both = (double)step / (double)common_divisor(step, law->step) * law->step;
        double first = ceil(law->shortest / both), last = floor(law->longest / both);
        double count = last + 1 - first;
        return (InStep){step, count * law->likeliest, (first + last) * both / 2,
                        (count * count - 1) / 12 * both * both};
    }
    for (const LawEntry *entry = law->entries; entry < law->entries + law->entry_count; entry++) {
        Law run = law_of_entry(law, entry);
        InStep part = in_step(&run, step);
        double chance = entry->weight / law->total_weight * part.chance;
        double above = part.mean - law->mean;
        weight += chance;
        bits += chance * above;
        squares += chance * above * above + chance * part.variance;
    }
    double above = weight > 0 ? bits / weight : 0;
    return (InStep){step, weight, law->mean + above,
                    weight > 0 ? squares / weight - above * above : 0};
}

/* The likeliest length that is no multiple of `step`, or 0. Step 0 has no multiples. */
static uint64_t likeliest_stray(const Law *law, uint64_t step) {
    LawEntry best = {0};
    if (law->entry_count == 0) {
        uint64_t length = law->shortest + (step != 0 && law->shortest % step == 0 ? law->step : 0);
        return length <= law->longest && (step == 0 || length % step != 0) ? length : 0;
    }
    for (const LawEntry *entry = law->entries; entry < law->entries + law->entry_count; entry++) {
        Law run = law_of_entry(law, entry);
        LawEntry stray = {(uint32_t)likeliest_stray(&run, step), entry->weight * run.likeliest};
        best = stray.length != 0 && stray.weight > best.weight ? stray : best;
    }
    return best.length;
}

/* Ever finer steps: the one that D has in common with the likeliest length, then with the likeliest
 * that is out of that step too, and so on. The last divides every length. */
static size_t list_steps(const Law *law, uint64_t D, InStep steps[MOST_STEPS]) {
    size_t count = 0;
    for (uint64_t step = D, stray = likeliest_stray(law, 0); stray != 0;
         stray = likeliest_stray(law, step)) {
        step = common_divisor(step, stray);
        steps[count++] = in_step(law, step);
    }
    return count;
}

/* How many lags from `first` on are taken together, up to `end`. The number is odd if it can be, so
 * that one of them is in the middle. */
static double lags_from(double first, double end) {
    return fmin(1 + 2 * floor(fmin(first / 16, end / 64)), end - first);
}

static Phases phases_on(bool constant, double D, InStep in, double weight) {
    double step = (double)in.step;
    return (Phases){
        .step = step, .count = D / step, .near = D / step, .cycles = constant, .weight = weight};
}

static Walk walk_of(const Facts *f, double D, InStep lengths) {
    double step = (double)lengths.step;
    return (Walk){.phases = D / step,
                  .drift = (lengths.mean - D * round(lengths.mean / D)) / step,
                  .variance = lengths.variance / (step * step),
                  .A = f->A};
}

/* Sums over the lags n >= 1 of a chance, and of n times it. */
typedef struct {
    double returns, lags;
} Moments;

/* Of the sequence height e^(-rate n) that has these sums. */
static double moments_rate(Moments sums) {
    return -log1p(-fmin(sums.returns / sums.lags, 1 - 0x1p-20));
}

static double moments_height(Moments sums) {
    return sums.returns * expm1(moments_rate(sums));
}

/* Gives the chain of two states the number and the mean lag of the walk's returns, if the walk is
 * known exactly or has more of them. A walk that never moves takes out the errors of the sums. */
static void fit_lingering(Phases *phases, const Walk *walk, double B) {
    double discount = LAG_DISCOUNT / B, excess[WALK_DISTANCES];
    Moments moving = {0}, still = {0};
    for (uint64_t first = 1; (double)first < 4 * B && walk->variance > 0;) {
        double terms = lags_from((double)first, 4 * B), n = (double)first + (terms - 1) / 2;
        double weight = terms * exp(-n * discount);
        walk_excess(walk, n, excess);
        moving =
            (Moments){moving.returns + weight * excess[0], moving.lags + weight * excess[0] * n};
        still = (Moments){still.returns + weight, still.lags + weight * n};
        first += (uint64_t)terms;
    }
    bool competes = phases->leave > 0 && !walk->by_neighbours;
    double least = competes ? 1 / (phases->near * (phases->leave + discount)) : LEAST_RETURNS;
    if (moving.lags > 0 && moving.returns > least) {
        double rate = fmax(moments_rate(moving) - moments_rate(still), LEAST_RETURNS / B);
        phases->near = 1 / (moments_height(moving) / moments_height(still) + 1 / phases->count);
        phases->leave = expm1(rate) * (1 - phases->near / phases->count);
    }
}

/* How much more of the time than even phases would have it the cuts are still on a coarse step, and
 * each distance from the seams. */
typedef struct {
    double coarse, at[WALK_DISTANCES];
} Start;

/* The first block has phase 0, and its step is forgotten at the rate `fade`. Each block counts as
 * far as later ones may repeat it. */
static Start start_of(const Phases *phases, const Walk *walk, double fade, double B) {
    Start start = {0};
    double rate = phases->leave / (1 - phases->near / phases->count), all = 0;
    double excess[WALK_DISTANCES];
    for (uint64_t first = 0; (double)first < B;) {
        double terms = lags_from((double)first, B), n = (double)first + (terms - 1) / 2;
        double returns = (B - n) / phases->count -
                         (1 / phases->near - 1 / phases->count) * expm1(-rate * (B - n)) / rate;
        double weight = terms * returns / (1 + returns / walk->A);
        walk_excess(walk, n, excess);
        all += weight;
        start.coarse += weight * exp(-fade * n);
        for (size_t i = 0; i < WALK_DISTANCES; i++) {
            start.at[i] += weight * excess[i];
        }
        first += (uint64_t)terms;
    }
    start.coarse /= all;
    for (size_t i = 0; i < WALK_DISTANCES; i++) {
        start.at[i] /= all;
    }
    return start;
}

/* Moves a share of the blocks to a case whose cuts fall on the multiples of `step`, unless
 * symbols of the mean length L are too short to span one. Returns the number of new cases. */
static size_t split_off(Phases *rest, double step, double weight, double L, Phases *part) {
    *part = *rest;
    part->step = step;
    part->weight = 2 * L >= step ? fmin(weight, rest->weight) : 0;
    rest->weight -= fmax(part->weight, 0);
    return part->weight > 0;
}

/* Divides the blocks by where their cuts fall: on the `coarse` step, on the seams, or anywhere.
 * Returns the number of cases, at most 3. */
static size_t list_places(Phases phases, const Walk *walk, double coarse, double fade,
                          const Facts *f, Phases *cases) {
    size_t count = 0;
    fit_lingering(&phases, walk, f->B);
    if (phases.leave > 0) {
        Start start = start_of(&phases, walk, fade, f->B);
        double D = phases.step * phases.count, whole = phases.weight;
        double on_coarse = walk->by_neighbours ? 0 : start.coarse;
        double on_seams = start.at[0] / (1 - 1 / phases.count) - on_coarse * coarse / D;
        count += split_off(&phases, coarse, whole * on_coarse, f->L, cases + count);
        count += split_off(&phases, D, whole * on_seams, f->L, cases + count);
        for (size_t i = 1; i < WALK_DISTANCES && phases.weight > 0; i++) {
            double even = phases.weight / whole / phases.count;
            double share = 2 * (double)i <= phases.count ? 1 / phases.count + start.at[i] : even;
            phases.crowding[i] = fmax(share / even - 1, 0);
        }
    }
    cases[count] = phases;
    return count + 1;
}

/* A `share` of the symbols is on the fine step but not on the coarse one. The cuts keep to the
 * coarse step until one of those comes. Returns the number of cases. */
static size_t list_straying(const Facts *f, double D, InStep coarse, InStep fine, double share,
                            double chance, Phases *cases) {
    double usual = 1 - coarse.chance / fine.chance, fade = NEVER_STAYS;
    double apart = fine.mean - coarse.mean, more = share / usual;
    InStep given = {fine.step, 1, coarse.mean + apart * more,
                    fmax(coarse.variance + (fine.variance - coarse.variance) * more +
                             apart * apart * more * (1 - more),
                         0)};
    Phases phases = phases_on(f->constant, D, fine, chance * given.mean / f->L);
    Walk walk = walk_of(f, D, given);
    if (share < 1) {
        phases.near = D / (double)coarse.step;
        phases.leave = share / (1 - share);
        fade = -log1p(-share) / (1 - phases.near / phases.count);
        walk.by_neighbours = phases.near == 1 && share < 0.5 &&
                             walk.variance + walk.drift * walk.drift < 1.5 * share;
    }
    return list_places(phases, &walk, (double)coarse.step, fade, f, cases);
}

/* From the finest step up: k = 1, 2, ... of the symbols that occur keep the cuts to it, or more
 * than MOST_STRAYS do, or none does and the next step takes its place. */
size_t phases_list(const Facts *f, const Law *law, uint64_t D, Phases cases[PHASES_MOST_CASES]) {
    InStep steps[MOST_STEPS] = {0};
    size_t count = 0, level = list_steps(law, D, steps) - 1;
    double K = round(f->A), left = 1;
    for (; level > 0 && left > NEGLIGIBLE_CHANCE && count + STEP_CASES + 3 <= PHASES_MOST_CASES;
         level--) {
        InStep coarse = steps[level - 1], fine = steps[level];
        double stray = 1 - coarse.chance / fine.chance;
        if (stray <= 0 || stray >= 1) { /* as weights differ by more than a double resolves */
            continue;
        }
        double none = exp(K * log1p(-stray)), chance = none, more = 1 - none, strays = K * stray;
        for (int k = 1; k <= MOST_STRAYS && k <= K; k++) {
            chance *= (K - k + 1) / k * stray / (1 - stray);
            if (chance > 1e-4 * more) {
                count +=
                    list_straying(f, (double)D, coarse, fine, k / K, left * chance, cases + count);
                more -= chance;
                strays -= k * chance;
            }
        }
        if (more > 1e-9) {
            count += list_straying(f, (double)D, coarse, fine, strays / more / K, left * more,
                                   cases + count);
        }
        left *= none;
    }
    if (left > NEGLIGIBLE_CHANCE) {
        double weight = left * steps[level].mean / f->L;
        Walk walk = walk_of(f, (double)D, steps[level]);
        count += list_places(phases_on(f->constant, (double)D, steps[level], weight), &walk,
                             (double)D, NEVER_STAYS, f, cases + count);
    }
    return count;
}

Phases phases_even(const Law *law, uint64_t D) {
    InStep steps[MOST_STEPS] = {0};
    return phases_on(law->kind == LAW_CONSTANT, (double)D, steps[list_steps(law, D, steps) - 1], 1);
}

/* Looking back from a block, the walk is among its near phases or elsewhere: a chain of two states
 * that ends, from the first, when the thing has come. The rates are the roots of its polynomial. */
Return phases_return(const Phases *phases, double recurrence) {
    if (phases->near == phases->count) {
        double lap = phases->cycles ? phases->count : 1;
        double chance = fmin(recurrence * lap / phases->count, 1 - 0x1p-40);
        return (Return){1, -log1p(-chance), 0, lap};
    }
    double comes = recurrence / phases->near;
    double back = phases->leave / (phases->count / phases->near - 1);
    double gap = comes + phases->leave - back, root = sqrt(gap * gap + 4 * phases->leave * back);
    double fast = (comes + phases->leave + back + root) / 2, slow = comes * back / fast;
    return (Return){fmin((fast - comes) / root, 1), slow, fast, 1};
}
