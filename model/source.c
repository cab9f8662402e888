#include "model/source.h"

#include "model/base/sum.h"
#include "model/page.h"
#include "model/sources/kind.h"
#include "model/variations.h"

/* Rough costs of drawing within a stratum, measured on one core. */
#define SECONDS_PER_STRATUM 6e-6
#define SECONDS_PER_ANCHORLESS_BIT 3e-10
#define SECONDS_PER_FAIR_BIT 1e-10

/* No trial has such a number, so no source's key is that of another's trial. */
#define KEY_OF_ALIGN UINT64_C(0xa119000000000000)
#define KEY_OF_POPULARITY UINT64_C(0xa119000000000001)
#define KEY_OF_EDITS UINT64_C(0xa119000000000002)

const SourceKind *const source_kinds[] = {
#define SOURCE_KIND(name) &source_kind_##name,
#include "model/sources/list.inc"
    NULL};

const char *source_departure(const Source *source) {
    if (source->edits != NULL) {
        return "the paper assumes that blocks are exact copies of their symbols, with no edits";
    }
    if (source->popularity != NULL) {
        return "the paper assumes that all symbols are equally popular";
    }
    if (source_kind(source) != &source_kind_paper) {
        return "the paper assumes that blocks are drawn uniformly and independently";
    }
    return source->align != 0
               ? "theorems are checked on the paper's own source only, which has no align"
               : NULL;
}

bool source_can_be_drawn(const Source *source) {
    return source->law.shortest >= 64 || source->A <= UINT64_C(1) << source->law.shortest;
}

RandomKey source_key(const Source *source, uint64_t seed) {
    RandomKey key =
        law_derive_key(&source->law, random_derive((RandomKey){{seed, 0}}, source->A, source->B));
    ParameterList parameters = source_kind(source)->parameters;
    for (size_t i = 0; i < parameters.count; i++) {
        for (const char *letter = parameters.data[i].name; *letter != '\0'; letter++) {
            key = random_derive(key, (unsigned char)*letter, source->values[i]);
        }
    }
    if (source->align != 0) {
        key = random_derive(key, KEY_OF_ALIGN, source->align);
    }
    if (source->popularity != NULL) {
        key = popularity_derive_key(source->popularity, random_derive(key, KEY_OF_POPULARITY, 0));
    }
    if (source->edits != NULL) {
        key = edits_derive_key(source->edits, random_derive(key, KEY_OF_EDITS, 0));
    }
    return key;
}

double source_trial_memory(const Source *source) {
    double per_symbol = source->law.shortest <= SOURCE_SHORT_SYMBOL ? 28 : 4;
    return 4 * (double)source->B + per_symbol * (double)min_u64(source->A, source->B) +
           source_variation_memory(source);
}

/* A stratum's likeliest count of costly symbols is its least, or else is near the mode. */
static double redrawn_symbols(const Source *source, Stratum stratum) {
    Exposure exposure;
    exposure_init(&exposure, stratum.hazard, &source->law);
    double symbols = (double)min_u64(source->A, source->B);
    return fmin(symbols, stratum.least + 2 * symbols * exposure.chance);
}

double source_stratum_memory(const Source *source, Stratum stratum) {
    if (!hazard_exists(stratum.hazard)) {
        return 0;
    }
    return sizeof(Bits) * (double)min_u64(source->A, source->B) +
           (redrawn_symbols(source, stratum) + 2) * source->law.longest / 8;
}

double source_stratum_seconds(const Source *source, Stratum stratum) {
    if (!hazard_exists(stratum.hazard)) {
        return 0;
    }
    double symbols = (double)min_u64(source->A, source->B);
    double per_bit = stratum.hazard.anchor != 0 ? SECONDS_PER_ANCHORLESS_BIT : SECONDS_PER_FAIR_BIT;
    return SECONDS_PER_STRATUM + source->law.mean * (redrawn_symbols(source, stratum) * per_bit +
                                                     symbols * SECONDS_PER_FAIR_BIT);
}

static Status draw_blocks(Trial *trial, const atomic_bool *stop, double *choices) {
    Random random;
    random_init(&random, trial->key, RANDOM_BLOCKS);
    if (trial->source->popularity != NULL) {
        return trial_draw_popular(trial, &random, stop, choices);
    }
    source_kind(trial->source)->draw_blocks(trial, &random, stop);
    return stop_status(stop);
}

/* The short symbols drawn so far, as an open-addressed set of symbol numbers plus one. */
typedef struct {
    uint32_t *slots;
    size_t size;
    Random random;
} Urn;

static void urn_draw(Urn *urn, Trial *trial, uint32_t symbol) {
    uint32_t length = trial->lengths[symbol];
    for (;;) {
        Bits128 content = random_next(&urn->random);
        content = bits_low128(content | (Bits128)random_next(&urn->random) << 64, length);
        size_t slot = (((uint64_t)content + length) * 0x9e3779b97f4a7c15 >> 16) % urn->size;
        while (urn->slots[slot] != 0 && (trial->lengths[urn->slots[slot] - 1] != length ||
                                         trial->short_symbols[urn->slots[slot] - 1] != content)) {
            slot = (slot + 1) % urn->size;
        }
        if (urn->slots[slot] == 0) {
            urn->slots[slot] = symbol + 1;
            trial->short_symbols[symbol] = content;
            return;
        }
    }
}

static Status draw_symbols(Trial *trial, uint32_t count, const atomic_bool *stop) {
    const Law *law = &trial->source->law;
    bool any_short = law->shortest <= SOURCE_SHORT_SYMBOL;
    Urn urn = {.size = 2 * (size_t)count + 1};
    free(trial->lengths);
    free(trial->short_symbols);
    trial->lengths = array_zeroed(count, sizeof *trial->lengths);
    trial->short_symbols = any_short ? array_zeroed(count, sizeof *trial->short_symbols) : NULL;
    urn.slots = any_short ? array_zeroed(urn.size, sizeof *urn.slots) : NULL;
    if (trial->lengths == NULL || (any_short && (!trial->short_symbols || !urn.slots))) {
        free(urn.slots);
        return STATUS_NO_MEMORY;
    }
    Random random;
    random_init(&random, trial->key, RANDOM_LENGTHS);
    random_init(&urn.random, trial->key, RANDOM_SHORT_SYMBOLS);
    for (uint32_t symbol = 0; symbol < count && !stop_requested(stop); symbol++) {
        trial->lengths[symbol] = law_draw(law, &random);
        if (any_short && trial->lengths[symbol] <= SOURCE_SHORT_SYMBOL) {
            urn_draw(&urn, trial, symbol);
        }
    }
    free(urn.slots);
    return stop_requested(stop) ? STATUS_INTERRUPTED : STATUS_OK;
}

/* Takes a uniform subset of the first min(A, B) symbols as the costly ones, and draws anew each
 * symbol that is not as it should be. The others stay, so that trials of one number are alike. */
static Status impose_stratum(Trial *trial, Stratum stratum, const atomic_bool *stop) {
    Status status = STATUS_OK;
    Exposure exposure;
    Random random;
    Bits bits = {0};
    uint64_t symbols = min_u64(trial->source->A, trial->source->B);
    exposure_init(&exposure, stratum.hazard, &trial->source->law);
    random_init(&random, trial->key, RANDOM_STRATUM);
    CountLaw counts = count_law_make(symbols, exposure.chance);
    uint32_t to_place = count_law_draw(&counts, stratum, &random);
    trial->redrawn = array_zeroed(trial->distinct, sizeof *trial->redrawn);
    if (trial->redrawn == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (uint32_t symbol = 0; symbol < trial->distinct && !stop_requested(stop); symbol++) {
        bool costly = gsl_rng_uniform_int(&random.gsl, symbols - symbol) < to_place;
        to_place -= costly;
        bits.length = trial->lengths[symbol];
        if (stratum.hazard.anchor != 0) {
            TRY_OUT(trial_symbol(trial, symbol, &bits));
        }
        if (exposure_is_costly(&exposure, &bits) != costly) {
            TRY_OUT(exposure_draw(&exposure, costly, &random, &trial->redrawn[symbol]));
            trial->lengths[symbol] = (uint32_t)trial->redrawn[symbol].length;
        }
    }
out:
    bits_free(&bits);
    return status;
}

/* A new symbol has probability P(L) / (2^L - earlier symbols of length L). With edits, the
 * symbols count as if drawn with replacement. */
double trial_information(const Trial *trial, double choices,
                         double (*chance_of_new)(const Source *source, uint32_t k),
                         const atomic_bool *stop) {
    const Source *source = trial->source;
    uint32_t earlier[SOURCE_SHORT_SYMBOL + 1] = {0};
    Sum information = {0};
    sum_add(&information, choices);
    for (uint32_t k = 0; k < trial->distinct && !stop_requested(stop); k++) {
        uint32_t length = trial->lengths[k];
        double chance = chance_of_new != NULL ? chance_of_new(source, k) : 1;
        chance *= law_probability(&source->law, length);
        if (length <= SOURCE_SHORT_SYMBOL && source->edits == NULL) {
            chance /= 1 - ldexp(earlier[length]++, -(int)length);
        }
        sum_add(&information, -log2(chance));
    }
    sum_add(&information, (double)trial->distinct_bits);
    return sum_value(&information);
}

static Status measure(Trial *trial, double choices, const atomic_bool *stop) {
    const Source *source = trial->source;
    for (uint32_t k = 0; k < trial->distinct; k++) {
        trial->distinct_bits += trial->lengths[k];
    }
    trial->information = source->popularity != NULL ? trial_information(trial, choices, NULL, stop)
                                                    : source_kind(source)->information(trial, stop);
    if (source->edits != NULL) {
        double edited = 0;
        TRY(trial_measure_edits(trial, stop, &edited));
        trial->information += edited - (double)trial->distinct_bits;
    }
    for (uint64_t b = 0; b < source->B && !stop_requested(stop); b++) {
        trial->length += trial_block_length(trial, b);
    }
    return stop_requested(stop) ? STATUS_INTERRUPTED : STATUS_OK;
}

Status trial_init(Trial *trial, const Source *source, uint64_t seed, uint64_t number, Simd simd,
                  const atomic_bool *stop) {
    return trial_init_within(trial, source, EVERY_ALPHABET, seed, number, simd, stop);
}

Status trial_init_within(Trial *trial, const Source *source, Stratum stratum, uint64_t seed,
                         uint64_t number, Simd simd, const atomic_bool *stop) {
    *trial = (Trial){
        .source = source,
        .key = random_derive(source_key(source, seed), number, stratum.least),
        .simd = simd,
        .blocks = array_zeroed(source->B, sizeof *trial->blocks),
    };
    if (trial->blocks == NULL) {
        return STATUS_NO_MEMORY;
    }
    double choices = 0;
    TRY(draw_blocks(trial, stop, &choices));
    TRY(draw_symbols(trial, trial->distinct, stop));
    if (hazard_exists(stratum.hazard)) {
        TRY(impose_stratum(trial, stratum, stop));
    }
    return measure(trial, choices, stop);
}

Status trial_complete_alphabet(Trial *trial) {
    TRY(draw_symbols(trial, (uint32_t)trial->source->A, NULL));
    for (uint32_t symbol = 0; trial->redrawn != NULL && symbol < trial->distinct; symbol++) {
        uint32_t length = (uint32_t)trial->redrawn[symbol].length;
        trial->lengths[symbol] = length > 0 ? length : trial->lengths[symbol];
    }
    return STATUS_OK;
}

static bool is_redrawn(const Trial *trial, uint32_t symbol) {
    return trial->redrawn != NULL && symbol < trial->distinct && trial->redrawn[symbol].length > 0;
}

uint32_t trial_pages(const Trial *trial, uint32_t symbol, uint32_t page, uint32_t most,
                     uint64_t *out) {
    uint32_t length =
        (uint32_t)min_u64((uint64_t)most * PAGE_BITS, trial->lengths[symbol] - page * PAGE_BITS);
    if (is_redrawn(trial, symbol)) {
        bits_extract(out, trial->redrawn[symbol].words, (uint64_t)page * PAGE_BITS, length);
    } else if (trial->lengths[symbol] <= SOURCE_SHORT_SYMBOL) {
        out[0] = (uint64_t)trial->short_symbols[symbol];
        out[1] = (uint64_t)(trial->short_symbols[symbol] >> 64);
    } else {
        size_t words = bits_word_count(length);
        page_generate(trial->key, symbol, page, words, trial->simd, out);
        out[words - 1] &= UINT64_MAX >> (64 * words - length);
    }
    return length;
}

Status trial_symbol(const Trial *trial, uint32_t symbol, Bits *out) {
    TRY(bits_reserve(out, trial->lengths[symbol]));
    out->length = trial_pages(trial, symbol, 0, UINT32_MAX, out->words);
    return STATUS_OK;
}

Bits128 trial_peek(const Trial *trial, uint32_t symbol, uint32_t offset, uint32_t count) {
    if (is_redrawn(trial, symbol)) {
        return bits_peek128(trial->redrawn[symbol].words, offset, count);
    }
    if (trial->lengths[symbol] <= SOURCE_SHORT_SYMBOL) {
        return bits_low128(trial->short_symbols[symbol] >> offset, count);
    }
    uint64_t words[PAGE_WORDS + PAGE_LANES];
    uint32_t page = offset / PAGE_BITS, start = offset % PAGE_BITS;
    page_generate(trial->key, symbol, page, start / 64 + 3, trial->simd, words);
    return bits_peek128(words, start, count);
}

Status trial_block(const Trial *trial, uint64_t b, Bits *out, Bits *scratch) {
    const Edits *edits = trial->source->edits;
    TRY(trial_symbol(trial, trial->blocks[b], out));
    return edits != NULL ? edits_apply(edits, trial_block_key(trial, b), out, scratch) : STATUS_OK;
}

Status trial_sequence(const Trial *trial, Bits *out) {
    Bits block = {0}, scratch = {0};
    out->length = 0;
    Status status = bits_reserve(out, trial->length);
    for (uint64_t b = 0; b < trial->source->B && status == STATUS_OK; b++) {
        status = trial_block(trial, b, &block, &scratch);
        if (status == STATUS_OK) {
            status = bits_append(out, block.words, 0, block.length);
        }
    }
    bits_free(&block);
    bits_free(&scratch);
    return status;
}

void trial_free(Trial *trial) {
    for (uint32_t symbol = 0; trial->redrawn != NULL && symbol < trial->distinct; symbol++) {
        bits_free(&trial->redrawn[symbol]);
    }
    free(trial->redrawn);
    free(trial->blocks);
    free(trial->edited_lengths);
    free(trial->lengths);
    free(trial->short_symbols);
    *trial = (Trial){0};
}

void source_free(Source *source) {
    Edits *edits = (Edits *)source->edits;
    if (edits != NULL) {
        law_free(&edits->insert);
        law_free(&edits->cut);
    }
    free(edits);
    popularity_free((Popularity *)source->popularity);
    law_free(&source->law);
}
