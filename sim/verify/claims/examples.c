/* The worked examples, and the figures of the running example. */
#include "bounds/equations.h"
#include "bounds/theorems.h"
#include "schemes/boundary.h"
#include "schemes/codec/decoder.h"
#include "schemes/codec/encoder.h"
#include "sim/verify/claims/claim.h"
#include "sim/verify/claims/strings.h"

#include <string.h>

#define SMALL "1001100"
#define THREE_BLOCKS "100110110001 01110010 010011"

enum { KB = 8 * 1024 };

typedef enum { SHOW_CHUNKS, SHOW_CODE, SHOW_DECODED, SHOW_LABELS } Show;

/* Each chunk as its number and i or b, with a bar between blocks. Spaces part the blocks. */
static Status show_labels(const Setting *setting, const char *blocks, const Bits *bits,
                          const Numbers *cuts, Text *text) {
    Status status = STATUS_OK;
    ChunkLabels labels = {0};
    for (uint64_t start = 0; start < bits->length;) {
        size_t length = strcspn(blocks, " "), c = labels.count;
        TRY_OUT(boundary_label(setting, bits->words, cuts, start, start + length, &labels));
        text_append(text, "%s", start > 0 ? " |" : "");
        for (; c < labels.count; c++) {
            text_append(text, "%s%zu%c", c > 0 ? " " : "", c + 1,
                        labels.data[c].interior_by_content ? 'i' : 'b');
        }
        start += length;
        blocks += length + (blocks[length] == ' ');
    }
out:
    free(labels.data);
    return status;
}

static Status work_out(const Setting *setting, Show show, const char *input, Text *text) {
    Status status = STATUS_OK;
    Bits bits = {0}, result = {0};
    Numbers cuts = {0};
    Error refusal;
    TRY_OUT(bits_append_text(&bits, input, strlen(input), NULL));
    TRY_OUT(setting_chunk(setting, &bits, &cuts));
    for (size_t c = 0; show == SHOW_CHUNKS && c < cuts.count; c++) {
        text_append(text, "%s%s", c > 0 ? " " : "",
                    string_text(&bits, c > 0 ? cuts.data[c - 1] : 0, cuts.data[c]).text);
    }
    if (show == SHOW_LABELS) {
        status = show_labels(setting, input, &bits, &cuts, text);
    } else if (show != SHOW_CHUNKS) {
        status = show == SHOW_CODE ? encode(setting, &bits, simd_best(), &result)
                                   : decode(setting, &bits, sizeof *text, &result, &refusal);
        *text = status == STATUS_OK ? string_text(&result, 0, result.length) : (Text){"refused"};
    }
out:
    free(cuts.data);
    bits_free(&bits);
    bits_free(&result);
    return status == STATUS_BAD_INPUT ? STATUS_OK : status;
}

static Check example(Case *c, SchemeId id, uint64_t parameter, Show show, const char *input,
                     const char *printed) {
    Setting setting = setting_make(id, parameter);
    Text found = {""};
    (void)sampler_ok(c->sampler, work_out(&setting, show, input, &found));
    Check check = check_text(found, printed);
    check.basis =
        text_format("%s with %s = %d", input, scheme_main(setting.scheme)->name, (int)parameter);
    return check;
}

static Check fixed_parse(Case *c) {
    return example(c, SCHEME_FIXED, 2, SHOW_CHUNKS, SMALL, "10 01 10 0");
}

static Check fixed_code(Case *c) {
    return example(c, SCHEME_FIXED, 2, SHOW_CODE, SMALL, "001111101010010");
}

static Check fixed_decoded(Case *c) {
    return example(c, SCHEME_FIXED, 2, SHOW_DECODED, "001111101010010", SMALL);
}

/* The paper prints these two without their headers, which are 1 and 010. */
static Check remark_short(Case *c) {
    return example(c, SCHEME_FIXED, 2, SHOW_CODE, "0", "110");
}

static Check remark_long(Case *c) {
    return example(c, SCHEME_FIXED, 2, SHOW_CODE, "00", "010100");
}

static Check variable_parse(Case *c) {
    return example(c, SCHEME_VARIABLE, 2, SHOW_CHUNKS, SMALL, "100 1100");
}

static Check variable_code(Case *c) {
    return example(c, SCHEME_VARIABLE, 2, SHOW_CODE, SMALL, "00111110011100");
}

static Check variable_decoded(Case *c) {
    return example(c, SCHEME_VARIABLE, 2, SHOW_DECODED, "00111110011100", SMALL);
}

static Check multi_parse(Case *c) {
    return example(c, SCHEME_MULTI, 4, SHOW_CHUNKS, "1100000000100001000010",
                   "11000000 001000010000 10");
}

static Check blocks_parse(Case *c) {
    return example(c, SCHEME_VARIABLE, 2, SHOW_CHUNKS, THREE_BLOCKS,
                   "100 1101100 01011100 100 100 11");
}

static Check blocks_labels(Case *c) {
    return example(c, SCHEME_VARIABLE, 2, SHOW_LABELS, THREE_BLOCKS, "1b 2i 3b | 4b | 5b 6b");
}

/* Cuts one random symbol. The last chunk is left out. */
static Status measure_gear_chunks(const Sampler *sampler, uint64_t M, Table *table) {
    Status status = STATUS_OK;
    uint32_t length = (uint32_t)(sampler->quick ? 200 : 1000) << (M + 3);
    Source source = {1, 1, .law = law_uniform(length, length)};
    Setting setting = setting_start(chunker_find("gear"), coder_find("single"));
    Trial trial = {0};
    Bits bits = {0};
    Numbers cuts = {0};
    setting.values[0] = M;
    TRY_OUT(setting_complete(&setting, sampler->error));
    TRY_OUT(trial_init(&trial, &source, sampler->seed, 0, simd_best(), NULL));
    TRY_OUT(trial_symbol(&trial, 0, &bits));
    TRY_OUT(setting_chunk(&setting, &bits, &cuts));
    TRY_OUT(table_reserve(table, cuts.count - 1, 1));
    for (uint64_t i = 0, start = 0; i < table->rows; start = cuts.data[i++]) {
        table_set_row(table, i, &(double){(double)(cuts.data[i] - start) / KB});
    }
out:
    free(cuts.data);
    bits_free(&bits);
    trial_free(&trial);
    return status;
}

/* Each bit of the anchor doubles the length, so within a factor of sqrt(2) no other M is nearer. */
static Check anchor_for(Case *c, uint64_t M, double kilobytes) {
    Table table = {.basis = text_format("chunks of random bytes under the Gear anchor")};
    (void)sampler_ok(c->sampler, measure_gear_chunks(c->sampler, M, &table));
    Check check = table_mean(&table, 0, AT_MOST, kilobytes * M_SQRT2);
    free(table.values);
    check.note = text_format("the paper's own anchor, tried at every bit, gives %.3g KB",
                             (exp2((double)M + 1) - 2) / KB);
    return check_two_sided(check, kilobytes / M_SQRT2);
}

static Check anchor_for_4_kb(Case *c) {
    return anchor_for(c, 12, 4);
}

static Check anchor_for_64_kb(Case *c) {
    return anchor_for(c, 16, 64);
}

/* The formulas depend on the law of L only through its mean. */
static Check figure(const char *scheme, bool optimized, double (*optimum)(const Facts *),
                    double printed) {
    Law law = law_uniform(1000000, 1000000);
    Facts facts = facts_make(100000, 1000000, &law);
    const Theorem *theorem = theorem_find(scheme);
    uint64_t M = optimized ? theorem_optimized_anchor(theorem, &facts, SCHEME_MAX_M)
                           : theorem->proof_parameter(&facts);
    double excess = optimized ? theorem->excess(&facts, (double)M) : theorem->stated_excess(&facts);
    Check check = check_exact(1 + excess / optimum(&facts), AT_MOST, printed);
    check.basis = text_format("A = 10^5, B = 10^6, E(L) = 10^6, %s = %d",
                              scheme_main(scheme_find(scheme))->name, (int)M);
    return check;
}

/* A printed bound is its value rounded up, to a last digit that is worth `unit`. */
static Check rounded_up(Check check, double unit) {
    return check_two_sided(check, check.claimed - unit);
}

static Check figure_fixed(Case *c) {
    (void)c;
    return rounded_up(figure("fixed", false, eq_fixed_lower7, 1.00007), 0.00001);
}

static Check figure_variable(Case *c) {
    (void)c;
    return rounded_up(figure("variable", false, eq_variable_lower8, 2.6), 0.1);
}

static Check figure_variable_optimized(Case *c) {
    (void)c;
    return rounded_up(figure("variable", true, eq_variable_lower8, 1.6), 0.1);
}

static Check figure_multi(Case *c) {
    (void)c;
    return rounded_up(figure("multi", false, eq_variable_lower8, 1.2), 0.1);
}

static Check figure_multi_optimized(Case *c) {
    (void)c;
    return rounded_up(figure("multi", true, eq_variable_lower7, 1.05), 0.01);
}

static Check figure_like_for_like(Case *c) {
    (void)c;
    Check check = rounded_up(figure("multi", true, eq_variable_lower8, 1.05), 0.01);
    check.note = text_format("over eq:variable_lower7, the figure 1.6 would be %.3f",
                             figure("variable", true, eq_variable_lower7, 1.6).value);
    return check;
}

static const Claim claims[] = {
    {"fixed_parse", "Example 1", "The fixed-length chunks are as printed.", ON_PAPER, NULL,
     fixed_parse, NULL},
    {"fixed_code", "Example 1", "The fixed-length code is as printed.", ON_PAPER, NULL, fixed_code,
     NULL},
    {"fixed_decoded", "Example 1", "That code decodes to the sequence.", ON_PAPER, NULL,
     fixed_decoded, NULL},
    {"remark_short", "Remark 1", "After its header 1, the code of 0 is 10.", ON_PAPER, NULL,
     remark_short, NULL},
    {"remark_long", "Remark 1", "After its header 010, the code of 00 is 100.", ON_PAPER, NULL,
     remark_long, NULL},
    {"variable_parse", "Example 1", "The variable-length chunks are as printed.", ON_PAPER, NULL,
     variable_parse, NULL},
    {"variable_code", "Example 1", "The variable-length code is as printed.", ON_PAPER, NULL,
     variable_code, NULL},
    {"variable_decoded", "Example 1", "That code decodes to the sequence.", ON_PAPER, NULL,
     variable_decoded, NULL},
    {"anchor_for_4_kb", "Example 2",
     "Tried once a byte, an anchor of 12 bits gives chunks of 4 KB, to the nearest power of 2.",
     ON_PAPER, NULL, anchor_for_4_kb, NULL},
    {"anchor_for_64_kb", "Example 2", "One of 16 bits gives 64 KB.", ON_PAPER, NULL,
     anchor_for_64_kb, NULL},
    {"multi_parse", "Example 3", "The multi-chunk chunks are as printed.", ON_PAPER, NULL,
     multi_parse, NULL},
    {"blocks_parse", "Example 7", "The chunks of the three blocks are as printed.", ON_PAPER, NULL,
     blocks_parse, NULL},
    {"blocks_labels", "Example 7", "So are each block's interior (i) and boundary (b) chunks.",
     ON_PAPER, NULL, blocks_labels, NULL},
    {"figure_fixed", "Example 4", "Theorem 1 rounds up to 1.00007.", ON_PAPER, NULL, figure_fixed,
     NULL},
    {"figure_variable", "Example 4", "Theorem 2 rounds up to 2.6.", ON_PAPER, NULL, figure_variable,
     NULL},
    {"figure_variable_optimized", "Example 4",
     "1 + eq:variable1 / eq:variable_lower8 rounds up to 1.6 at its best M.", ON_PAPER, NULL,
     figure_variable_optimized, NULL},
    {"figure_multi", "Example 4", "1 + eq:mult_upper6a / eq:variable_lower8 rounds up to 1.2.",
     ON_PAPER, NULL, figure_multi, NULL},
    {"figure_multi_optimized", "Example 4",
     "1 + eq:mult_upper5 / eq:variable_lower7 rounds up to 1.05 at its best M.", ON_PAPER, NULL,
     figure_multi_optimized, NULL},
    {"figure_like_for_like", "Example 4",
     "Another reading of 1.05, which the paper does not state: over eq:variable_lower8, as 1.6 is.",
     ON_PAPER, NULL, figure_like_for_like, &finding_denominators},
};

const Section section_examples = {'x', "Worked examples", claims, COUNT_OF(claims)};
