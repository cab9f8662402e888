/* What the paper says of the codes themselves, tried on every short input. */
#include "schemes/codec/encoder.h"
#include "sim/verify/claims/claim.h"
#include "sim/verify/claims/strings.h"

#include <string.h>

enum { MOST_PARAMETER = 4, MOST_NUMBER = 1 << 16, MOST_RUN = 512 };

typedef struct {
    char bits[120];
    uint64_t sequence;
} Word;

static int by_bits(const void *left, const void *right) {
    return strcmp(((const Word *)left)->bits, ((const Word *)right)->bits);
}

static unsigned longest_input(const Case *c) {
    return c->sampler->quick ? 10 : 14;
}

/* In dictionary order, a word that is a prefix of another is a prefix of the next. */
static Status compare_words(const Setting *setting, Word *words, size_t count, bool with_header,
                            Check *check) {
    Status status = STATUS_OK;
    Bits sequence = {0}, code = {0};
    for (size_t i = 0; i < count; i++) {
        code.length = 0;
        TRY_OUT(string_set(&sequence, i + 2));
        TRY_OUT(encode(setting, &sequence, simd_best(), &code));
        Text text =
            string_text(&code, with_header ? 0 : gamma_length(sequence.length), code.length);
        (void)snprintf(words[i].bits, sizeof words[i].bits, "%.119s", text.text);
        words[i].sequence = i + 2;
    }
    qsort(words, count, sizeof *words, by_bits);
    for (size_t i = 1; i < count; i++) {
        size_t compared = strlen(words[i - 1].bits) + !with_header;
        if (check_add(check, strncmp(words[i - 1].bits, words[i].bits, compared) == 0)) {
            TRY_OUT(string_set(&sequence, words[i].sequence));
            check->note =
                text_format("%s under %s, %s = %d", string_text(&sequence, 0, sequence.length).text,
                            setting->scheme->name, scheme_main(setting->scheme)->name,
                            (int)setting_main(setting));
        }
    }
out:
    bits_free(&sequence);
    bits_free(&code);
    return status;
}

static Check count_clashes(Case *c, bool with_header) {
    size_t count = strings_end(longest_input(c)) - 2;
    Text basis = text_format("each scheme with D, M <= %d on every sequence of up to %u bits",
                             MOST_PARAMETER, longest_input(c));
    Check check = check_every(EQUALS, 0, basis.text);
    Word *words = array_zeroed(count, sizeof *words);
    for (size_t i = 0; i < (size_t)SCHEME_COUNT * MOST_PARAMETER; i++) {
        Setting setting = setting_make(schemes[i / MOST_PARAMETER].id, 1 + i % MOST_PARAMETER);
        (void)sampler_ok(c->sampler,
                         words != NULL ? compare_words(&setting, words, count, with_header, &check)
                                       : STATUS_NO_MEMORY);
    }
    free(words);
    return check;
}

static Check prefix_free(Case *c) {
    return count_clashes(c, true);
}

static Check nonsingular(Case *c) {
    return count_clashes(c, false);
}

/* Overlapping appearances count. One that is not at the end counts double, so it cannot pass. */
static double anchors_in(const Bits *bits, uint64_t start, uint64_t end, uint64_t M) {
    double anchors = 0;
    for (uint64_t at = start; at + M <= end; at++) {
        anchors += bits_peek128(bits->words, at, M) != 0 ? 0 : at + M == end ? 1 : 2;
    }
    return anchors;
}

static Check single_anchor(Case *c) {
    Text basis = text_format("M <= %d and every sequence of up to %u bits", MOST_PARAMETER,
                             longest_input(c));
    Check check = check_every(EQUALS, 1, basis.text);
    Bits bits = {0};
    Numbers cuts = {0};
    for (uint64_t M = 1; M <= MOST_PARAMETER; M++) {
        Setting setting = setting_make(SCHEME_VARIABLE, M);
        for (uint64_t n = 2;
             n < strings_end(longest_input(c)) && sampler_ok(c->sampler, string_set(&bits, n)) &&
             sampler_ok(c->sampler, setting_chunk(&setting, &bits, &cuts));
             n++) {
            for (size_t i = 0; i + 1 < cuts.count; i++) {
                uint64_t start = i > 0 ? cuts.data[i - 1] : 0;
                if (check_add(&check, anchors_in(&bits, start, cuts.data[i], M))) {
                    check.note = string_text(&bits, 0, bits.length);
                }
            }
        }
    }
    bits_free(&bits);
    free(cuts.data);
    return check;
}

static Check number_code(unsigned (*width)(uint64_t), double logs, double claimed) {
    Check check = check_every(AT_MOST, claimed, text_format("n <= %d", MOST_NUMBER).text);
    for (uint64_t n = 1; n <= MOST_NUMBER; n++) {
        if (check_add(&check, width(n) - logs * log2((double)n))) {
            check.note = text_format("n = %d", (int)n);
        }
    }
    return check;
}

static Check integer_code(Case *c) {
    (void)c;
    return number_code(gamma_length, 2, 3);
}

static Check pointer_code(Case *c) {
    (void)c;
    return number_code(pointer_width, 1, 1);
}

/* Splitting a match adds a pointer as well, so a run of new chunks is the harder case. */
static Check splitting_a_run(Case *c) {
    (void)c;
    Check check = check_every(AT_LEAST, 0, text_format("parts of up to %d chunks", MOST_RUN).text);
    for (uint64_t a = 1; a <= MOST_RUN; a++) {
        for (uint64_t b = 1; b <= MOST_RUN; b++) {
            if (check_add(&check, 1.0 + gamma_length(a) + gamma_length(b) - gamma_length(a + b))) {
                check.note = text_format("%d + %d chunks", (int)a, (int)b);
            }
        }
    }
    return check;
}

static const Claim claims[] = {
    {"prefix_free", "Section II-B", "No code word is a prefix of another.", ON_PAPER, NULL,
     prefix_free, NULL},
    {"nonsingular", "Remark 1", "Without their headers, no two code words are equal.", ON_PAPER,
     NULL, nonsingular, NULL},
    {"single_anchor", "Section II-B",
     "A variable-length chunk other than the last has one appearance of 0^M, at its end.", ON_PAPER,
     NULL, single_anchor, NULL},
    {"integer_code", "Appendices A, C, F", "The code of n exceeds 2 log n by at most 3 bits.",
     ON_PAPER, NULL, integer_code, NULL},
    {"pointer_code", "Appendices A, C, F",
     "A pointer among n entries exceeds log n by at most 1 bit.", ON_PAPER, NULL, pointer_code,
     NULL},
    {"splitting_a_run", "Appendix F", "Coding a run of chunks in two parts adds 0 bits or more.",
     ON_PAPER, NULL, splitting_a_run, NULL},
};

const Section section_codes = {'c', "The codes", claims, COUNT_OF(claims)};
