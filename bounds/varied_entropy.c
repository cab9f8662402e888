#include "bounds/varied_entropy.h"

#include "bounds/copied_entropy.h"
#include "bounds/copy_counts.h"
#include "bounds/edit_facts.h"
#include "bounds/hidden_blocks.h"
#include "bounds/interleaving.h"
#include "bounds/matching.h"
#include "bounds/splice_comparison.h"
#include "bounds/splice_information.h"
#include "bounds/visible_alphabet.h"
#include "model/base/elementary.h"
#include "model/base/portable.h"

/* A bracket this narrow is not worth the loss of the trials' information. */
#define NARROW 0x1p-9

/* The share by which both ends move outwards, to cover rounding errors. */
static double rounding_of(const Source *source) {
    const Edits *edits = source->edits;
    return edits == NULL
               ? 0x1p-34
               : 0x1p-34 + 0x1p-51 * fmin(edits->cut.longest, source->law.longest) / edits->align;
}

/* How much of the choice of symbols the first n bits of the blocks give away, at least. */
static double choices_visible_in(const Source *source, const Facts *f, double distinct, double n) {
    const Edits *edits = source->edits;
    double log_A = elementary_log2(f->A), each = source_choice_entropy(source);
    double flip = edits != NULL ? edits->flip : 0;
    double error = matching_confusion(n, 2 * flip * (1 - flip), 2 * (fmin(f->A, f->B) - 1));
    double spliced =
        edits != NULL ? chance_of_any(active_splice_chance(edits), ceil(n / edits->align)) : 0;
    double told = f->B * (spliced * each + binary_entropy(spliced) +
                          binary_entropy(fmin(distinct / f->B, 0.5))) +
                  distinct * log_A;
    return fmax(0, f->B * each - told - f->B * doubt_after_guess(error, f->A));
}

/* More bits tell symbols apart better, but are likelier to hold a splice. */
static double visible_choices(const Source *source, const Facts *f, double distinct) {
    double most = 0;
    for (uint32_t n = source->law.shortest; n > 0; n /= 2) {
        most = fmax(most, choices_visible_in(source, f, distinct, n));
    }
    return most;
}

Status varied_entropy_bracket(const Source *source, const Facts *f, Bracket *entropy,
                              double *surplus) {
    const Edits *edits = source->edits;
    const Popularity *popularity = source->popularity;
    double log_A = elementary_log2(f->A);
    double distinct = popularity != NULL ? popularity_distinct(popularity, f->B) : f->distinct;
    double choices =
        popularity != NULL ? f->B * popularity->entropy : (f->B - distinct) * log_A + f->novelty;
    double taken = ldexp(fmin(f->A, f->B) - 1, -(int)source->law.shortest);
    double distinctness = distinct * elementary_log1p(-taken) * M_LOG2E;
    double inserted = 0, rest = 0, unseen = 0, rounding = rounding_of(source);
    Copied copied = {.revealed = {distinct * f->L, distinct * f->L}};
    SpliceInformation splices = {0};
    Survival survival;
    if (edits != NULL) {
        survival_init(&survival, source);
        copied = copied_entropy(source, &survival);
        inserted = f->B * f->L * edits->splice * edits->insert.mean;
        rest = (copied.noise + copied.revealed.lower + inserted + choices) / f->B;
        TRY(splice_information_init(&splices, source, rest));
    }
    double lower = fmax(copied.noise + copied.revealed.lower + distinctness, 0) +
                   visible_choices(source, f, distinct);
    if (edits != NULL && edits->splice > 0) {
        Bracket hidden;
        TRY(hidden_blocks(source, &survival, rest + splices.shown.lower, &hidden));
        double alphabet = visible_alphabet(source, &survival, splices.runs, distinctness);
        double blocks = f->B * (source_choice_entropy(source) + splices.shown.lower) - hidden.upper;
        lower = fmax(lower + splice_comparison_information(source, survival.least),
                     alphabet + copied.noise + blocks);
        /* With equal popularity, `choices` has left out the names of the symbols already. */
        unseen = fmax(hidden.lower - (popularity != NULL ? 0 : distinct * log_A), 0);
    }
    double upper = copied.noise + copied.revealed.upper + inserted + choices +
                   distinct * f->length_entropy + f->B * splices.shown.upper - unseen;
    *surplus = portable(f->B * (splices.drawn - splices.shown.upper) + unseen);
    *entropy = (Bracket){portable((lower + inserted) * (1 - rounding)),
                         portable(upper * (1 + rounding) + *surplus * rounding)};
    return STATUS_OK;
}

bool entropy_narrow_by_labels(const Source *source, Bracket *entropy) {
    const Edits *edits = source->edits;
    if (edits == NULL || first_place_lost(edits) <= 0.5 ||
        entropy->upper < entropy->lower * (1 + NARROW)) {
        return false;
    }
    Survival survival;
    survival_init(&survival, source);
    Copied copied = copied_entropy(source, &survival);
    double B = (double)source->B, kept = B * survival.kept_places;
    double inserted = B * inserted_places(source);
    double label =
        source_choice_entropy(source) + elementary_log2((double)source->law.longest / edits->align);
    double upper = copied.noise + copied.revealed.upper + inserted * edits->align +
                   interleaving_bits(1, kept + inserted) + interleaving_bits(kept, inserted) +
                   kept * label;
    upper = portable(upper * (1 + rounding_of(source)));
    if (upper >= entropy->upper) {
        return false;
    }
    entropy->upper = upper;
    return true;
}
