#include "model/edits.h"

#include "model/base/elementary.h"

#include <math.h>

/* Doubt about a bit that is as good as none, in bits. */
#define NO_DOUBT 1e-15

/* After n copies of which k are flipped, the odds against the true bit are (f / (1 - f))^(n - 2k).
 */
static void tabulate_revealed(Edits *edits) {
    double f = fmin(edits->flip, 1 - edits->flip), doubt = 1;
    double flipped[EDITS_MOST_COPIES + 1] = {1};
    double surprise[EDITS_MOST_COPIES + 1] = {1}; /* log(1 + odds), by n - 2k >= 0 */
    double odds = f / (1 - f), power = 1, per_flip = f > 0 ? -elementary_log2(odds) : 0;
    edits->revealed[0] = 0;
    for (uint32_t n = 1; n <= EDITS_MOST_COPIES && doubt > NO_DOUBT; n++) {
        power *= odds;
        surprise[n] = elementary_log1p(power) * M_LOG2E;
        doubt = 0;
        for (uint32_t k = n + 1; k-- > 0;) {
            flipped[k] = flipped[k] * (1 - f) + (k > 0 ? flipped[k - 1] * f : 0);
            doubt += flipped[k] * (2 * k <= n ? surprise[n - 2 * k]
                                              : surprise[2 * k - n] + (2 * k - n) * per_flip);
        }
        edits->revealed[n] = fmax(1 - doubt, edits->revealed[n - 1]);
        edits->copies = n;
    }
}

void edits_prepare(Edits *edits) {
    edits->splice_chance = edits->splice * edits->align;
    edits->flip_scale = elementary_log1p(-edits->flip);
    edits->splice_scale = elementary_log1p(-edits->splice_chance);
    tabulate_revealed(edits);
}

RandomKey edits_derive_key(const Edits *edits, RandomKey key) {
    key = random_derive_real(random_derive_real(key, 0, edits->flip), 1, edits->splice);
    return law_derive_key(&edits->cut, law_derive_key(&edits->insert, key));
}

static void skipper_init(Skipper *skipper, RandomKey key, RandomPurpose purpose, double scale,
                         uint64_t end) {
    *skipper = (Skipper){.scale = scale, .end = scale < 0 ? end : 0};
    random_init(&skipper->random, key, purpose);
}

/* The number of tails before the next head is geometric. */
bool skipper_next(Skipper *skipper, uint64_t *place) {
    if (skipper->next >= skipper->end) {
        return false;
    }
    double gap = elementary_log(1 - gsl_rng_uniform(&skipper->random.gsl)) / skipper->scale;
    *place =
        gap < (double)(skipper->end - skipper->next) ? skipper->next + (uint64_t)gap : skipper->end;
    skipper->next = *place + 1;
    return *place < skipper->end;
}

void flips_init(Skipper *flips, const Edits *edits, RandomKey key, uint64_t length) {
    skipper_init(flips, key, RANDOM_FLIPS, edits->flip_scale, length);
}

void splicer_init(Splicer *splicer, const Edits *edits, RandomKey key, uint32_t symbol_length) {
    *splicer = (Splicer){.edits = edits, .length = symbol_length};
    skipper_init(&splicer->places, key, RANDOM_SPLICES, edits->splice_scale,
                 symbol_length / edits->align);
}

bool splicer_next(Splicer *splicer, Splice *splice) {
    uint64_t place = 0;
    if (!skipper_next(&splicer->places, &place)) {
        return false;
    }
    splice->place = (uint32_t)place * splicer->edits->align;
    splice->inserted = law_draw(&splicer->edits->insert, &splicer->places.random);
    splice->cut = law_draw(&splicer->edits->cut, &splicer->places.random);
    splice->from = (uint32_t)max_u64(splice->place, splicer->resume);
    splice->to = (uint32_t)max_u64(splice->from,
                                   min_u64((uint64_t)splice->place + splice->cut, splicer->length));
    splicer->resume = splice->to;
    return true;
}

static Status append_fresh(Bits *bits, Random *random, uint32_t count) {
    uint64_t word[1 + BITS_SLACK] = {0};
    for (uint32_t done = 0; done < count; done += 64) {
        word[0] = random_next(random);
        TRY(bits_append(bits, word, 0, min_u64(64, count - done)));
    }
    return STATUS_OK;
}

static Status apply_splices(const Edits *edits, RandomKey key, Bits *block, Bits *scratch) {
    Splicer splicer;
    Splice splice;
    Random fresh;
    uint64_t copied = 0;
    splicer_init(&splicer, edits, key, (uint32_t)block->length);
    if (!splicer_next(&splicer, &splice)) {
        return STATUS_OK;
    }
    random_init(&fresh, key, RANDOM_INSERTS);
    scratch->length = 0;
    TRY(bits_reserve(scratch, block->length));
    do {
        TRY(bits_append(scratch, block->words, copied, splice.from - copied));
        TRY(append_fresh(scratch, &fresh, splice.inserted));
        copied = splice.to;
    } while (splicer_next(&splicer, &splice));
    TRY(bits_append(scratch, block->words, copied, block->length - copied));
    Bits symbol = *block;
    *block = *scratch;
    *scratch = symbol;
    return STATUS_OK;
}

Status edits_apply(const Edits *edits, RandomKey key, Bits *block, Bits *scratch) {
    Skipper flips;
    TRY(apply_splices(edits, key, block, scratch));
    flips_init(&flips, edits, key, block->length);
    for (uint64_t place = 0; skipper_next(&flips, &place);) {
        block->words[place / 64] ^= UINT64_C(1) << place % 64;
    }
    return STATUS_OK;
}
