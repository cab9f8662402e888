#include "bounds/prediction/phases.h"

#include <math.h>

enum { MOST_STRAYS = 8, STEP_CASES = 2 * (MOST_STRAYS + 1), MOST_STEPS = 32 };

/* Fewer returns to a phase than this change nothing. */
#define LEAST_RETURNS 1e-6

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
        uint64_t first = (law->shortest + step - 1) / step, last = law->longest / step;
        double count = (double)(last + 1 - first);
        return (InStep){step, count / (law->longest - law->shortest + 1.0),
                        (double)((first + last) * step) / 2,
                        (count * count - 1) / 12 * (double)(step * step)};
    }
    for (const LawEntry *entry = law->entries; entry < law->entries + law->entry_count; entry++) {
        double chance = entry->length % step == 0 ? entry->weight / law->total_weight : 0;
        double above = entry->length - law->mean;
        weight += chance;
        bits += chance * above;
        squares += chance * above * above;
    }
    double above = weight > 0 ? bits / weight : 0;
    return (InStep){step, weight, law->mean + above,
                    weight > 0 ? squares / weight - above * above : 0};
}

/* The likeliest length that is no multiple of `step`, or 0. Step 0 has no multiples. */
static uint64_t likeliest_stray(const Law *law, uint64_t step) {
    LawEntry best = {0};
    if (law->entry_count == 0) {
        uint64_t length = law->shortest + (step != 0 && law->shortest % step == 0);
        return length <= law->longest && (step == 0 || length % step != 0) ? length : 0;
    }
    for (const LawEntry *entry = law->entries; entry < law->entries + law->entry_count; entry++) {
        if (entry->weight > best.weight && (step == 0 || entry->length % step != 0)) {
            best = *entry;
        }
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

/* How many more blocks share a block's phase than if phases were even, because the lengths differ
 * little from a multiple of D. Their sum is about normal, and the alphabet's own mean length adds a
 * drift. */
static double returns_by_diffusion(const Facts *f, double D, InStep lengths) {
    double drift = lengths.mean - D * round(lengths.mean / D), step = (double)lengths.step;
    double returns = 0;
    for (uint64_t first = 1; lengths.variance > 0 && (double)first < f->B / 2;) {
        uint64_t terms = 1 + first / 4;
        double n = (double)first + (double)(terms - 1) / 2;
        double variance = n * (1 + n / f->A) * lengths.variance;
        double same = exp(-n * n * drift * drift / (2 * variance)) / sqrt(2 * M_PI * variance);
        returns += (double)terms * fmax(fmin(same * step, 1) - step / D, 0);
        first += terms;
    }
    return returns;
}

static Phases phases_on(bool constant, double D, InStep in, double weight) {
    double step = (double)in.step;
    return (Phases){
        .step = step, .count = D / step, .near = D / step, .cycles = constant, .lasting = weight};
}

static Phases with_diffusion(Phases phases, const Facts *f, InStep lengths) {
    double returns = returns_by_diffusion(f, phases.step * phases.count, lengths);
    if (returns > fmax(LEAST_RETURNS, phases.leave > 0 ? 1 / (phases.near * phases.leave) : 0)) {
        phases.near = 1;
        phases.leave = 1 / returns;
    }
    return phases;
}

/* A `share` of the symbols is on the fine step but not on the coarse one. The cuts keep to the
 * coarse step until the first of those comes, and forget it from then on. Returns the number of
 * cases, 1 or 2. */
static size_t list_straying(const Facts *f, double D, InStep coarse, InStep fine, double share,
                            double chance, Phases *cases) {
    double usual = 1 - coarse.chance / fine.chance;
    InStep given = {fine.step, 1, coarse.mean + (fine.mean - coarse.mean) * share / usual,
                    coarse.variance + (fine.variance - coarse.variance) * share / usual};
    Phases before = phases_on(f->constant, D, coarse, 0),
           after = phases_on(f->constant, D, fine, chance * given.mean / f->L);
    if (share >= 1) {
        cases[0] = with_diffusion(after, f, given);
        return 1;
    }
    before.fade = after.fade = -log1p(-share) * after.count / (after.count - before.count);
    before.fading = after.lasting;
    after.fading = -after.lasting;
    after.near = before.count;
    after.leave = share / (1 - share);
    cases[0] = before;
    cases[1] = with_diffusion(after, f, given);
    return 2;
}

/* From the finest step up: k = 1, 2, ... of the symbols that occur keep the cuts to it, or more
 * than MOST_STRAYS do, or none does and the next step takes its place. */
size_t phases_list(const Facts *f, const Law *law, uint64_t D, Phases cases[PHASES_MOST_CASES]) {
    InStep steps[MOST_STEPS] = {0};
    size_t count = 0, level = list_steps(law, D, steps) - 1;
    double K = round(f->distinct), left = 1;
    for (; level > 0 && left > NEGLIGIBLE_CHANCE && count + STEP_CASES < PHASES_MOST_CASES;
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
        cases[count++] = with_diffusion(phases_on(f->constant, (double)D, steps[level], weight), f,
                                        steps[level]);
    }
    return count;
}

Phases phases_even(const Law *law, uint64_t D) {
    InStep steps[MOST_STEPS] = {0};
    return phases_on(law->kind == LAW_CONSTANT, (double)D, steps[list_steps(law, D, steps) - 1], 1);
}

double phases_weight(const Phases *phases, double start, double end) {
    double span = phases->fade * (end - start);
    return phases->lasting +
           (span > 0 ? phases->fading * exp(-phases->fade * start) * -expm1(-span) / span : 0);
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
