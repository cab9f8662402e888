#include "bounds/survival.h"

#include "bounds/edit_facts.h"
#include "bounds/law_tail.h"
#include "model/base/sum.h"

/* Bits of a symbol share a bin while their chance to survive is this share of the first's, or
 * once that chance is tiny. One that is negligible is taken to fall no further. */
#define BIN_RANGE 0.9
#define TINY_SURVIVAL 1e-9
#define NEGLIGIBLE_SURVIVAL 1e-30

typedef struct {
    Sum bits, surviving;
    double most, least;
} OpenBin;

static void bin_add(OpenBin *bin, double bits, double chance) {
    sum_add(&bin->bits, bits);
    sum_add(&bin->surviving, bits * chance);
    bin->least = chance;
}

/* A deletion from the symbol's start passes the bin's last place with chance `passing`. */
static void close_bin(Survival *survival, const Edits *edits, const OpenBin *bin, double passing) {
    double bits = sum_value(&bin->bits), surviving = sum_value(&bin->surviving);
    if (bits <= 0) {
        return;
    }
    double mean = fmin(fmax(surviving / bits, bin->least), bin->most);
    double cut = edits->splice_chance * passing;
    survival->bins[survival->bin_count++] = (SurvivalBin){
        .bits = bits,
        .surviving = surviving,
        .least = bin->least,
        .mean = mean,
        .most = bin->most,
        .share = bin->least < bin->most ? (mean - bin->least) / (bin->most - bin->least) : 0,
        .resumed = cut < 1 ? fmax(active_splice_chance(edits) - cut, 0) / (1 - cut) : 1};
    survival->kept_places += surviving / edits->align;
}

/* A bit survives unless a splice at or before it cuts past it, which gets no likelier once the
 * longest cut is passed. */
void survival_init(Survival *survival, const Source *source) {
    const Edits *edits = source->edits;
    LawTail lengths = {.law = &source->law}, cuts = {.law = &edits->cut};
    survival->bin_count = 0;
    survival->kept_places = 0;
    Sum passed = {0};
    double passing = law_tail_above(&cuts, 0), chance = 1 - edits->splice_chance * passing;
    OpenBin bin = {.most = chance};
    for (uint32_t next = edits->align;
         next < edits->cut.longest && next < source->law.longest && chance > NEGLIGIBLE_SURVIVAL;
         next += edits->align) {
        double bits = edits->align * law_tail_above(&lengths, next - edits->align);
        double further = law_tail_above(&cuts, next);
        bin_add(&bin, bits, chance);
        sum_add(&passed, bits);
        chance *= 1 - edits->splice_chance * further;
        if (chance < BIN_RANGE * bin.most && bin.most > TINY_SURVIVAL) {
            close_bin(survival, edits, &bin, passing);
            bin = (OpenBin){.most = chance};
        }
        passing = further;
    }
    bin_add(&bin, fmax(source->law.mean - sum_value(&passed), 0), chance);
    close_bin(survival, edits, &bin, law_tail_above(&cuts, source->law.longest - edits->align));
    survival->least = chance > NEGLIGIBLE_SURVIVAL ? chance : 0;
    survival->block_places = survival->kept_places + inserted_places(source);
}
