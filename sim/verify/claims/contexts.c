#include "sim/verify/claims/contexts.h"

#include "sim/verify/claims/strings.h"

#include <math.h>

enum { MOST_M = 3 };

typedef struct {
    Setting setting;
    Bits sequence;
    Numbers cuts;
    ChunkLabels labels;
    double (*measure)(const Placed *block);
    Check check;
} Search;

/* The three are string numbers. */
static Status try_one(Search *s, uint64_t left, uint64_t block, uint64_t right) {
    Bits *bits = &s->sequence;
    uint64_t start = string_length(left), end = start + string_length(block);
    TRY(string_set(bits, left));
    TRY(string_append(bits, block));
    TRY(string_append(bits, right));
    TRY(setting_chunk(&s->setting, bits, &s->cuts));
    s->labels.count = 0;
    TRY(boundary_label(&s->setting, bits->words, &s->cuts, start, end, &s->labels));
    double value = s->measure(&(Placed){bits, start, end, setting_main(&s->setting), &s->labels});
    if (!isnan(value) && check_add(&s->check, value)) {
        s->check.note =
            text_format("M = %d, the block in %s[%s]%s gives %g", (int)setting_main(&s->setting),
                        string_text(bits, 0, start).text, string_text(bits, start, end).text,
                        string_text(bits, end, bits->length).text, value);
    }
    return STATUS_OK;
}

/* On the left only the zeros since the last cut matter: nothing, or a 1 and fewer than M zeros. On
 * the right, strings of up to M bits give every way to end the last chunk at once, or not to. */
static Status try_block(Search *s, uint64_t block) {
    for (uint64_t M = 1; M <= MOST_M; M++) {
        s->setting = setting_make(SCHEME_VARIABLE, M);
        for (uint64_t size = 0; size <= M; size++) {
            uint64_t left = size == 0 ? 1 : UINT64_C(3) << (size - 1);
            for (uint64_t right = 1; right < strings_end((unsigned)M); right++) {
                TRY(try_one(s, left, block, right));
            }
        }
    }
    return STATUS_OK;
}

Check contexts_check(Case *c, double (*measure)(const Placed *block), Relation relation,
                     double claimed) {
    unsigned longest = c->sampler->quick ? 8 : 13;
    Text basis = text_format("M <= %d and every block of up to %u bits, after each kind of context "
                             "and before every string of up to M bits",
                             MOST_M, longest);
    Search s = {.measure = measure, .check = check_every(relation, claimed, basis.text)};
    uint64_t block = 2;
    while (block < strings_end(longest) && sampler_ok(c->sampler, try_block(&s, block))) {
        block++;
    }
    bits_free(&s.sequence);
    free(s.cuts.data);
    free(s.labels.data);
    return s.check;
}
