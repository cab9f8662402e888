#include "sim/verify/claims/short_blocks.h"

#include "sim/verify/claims/strings.h"
#include "sim/verify/studies/ends.h"

#include <math.h>

static Block whole(const Bits *bits) {
    return (Block){bits->words, 0, bits->length};
}

static Status find_shared_cuts(ShortBlock *s) {
    return boundary_shared_cuts(&s->setting, s->block.words, 0, s->block.length, &s->cuts);
}

Status short_block_unshared(ShortBlock *s, double *value) {
    TRY(find_shared_cuts(s));
    *value = ends_head_is_unshared(ends_find_head(&s->setting, whole(&s->block)), &s->cuts);
    return STATUS_OK;
}

typedef struct {
    double by_place, by_content;
} Uncovered;

/* Cuts the block after the string numbered `left`. */
static Status uncovered_after(ShortBlock *s, uint64_t left, Uncovered *uncovered) {
    Bits *sequence = &s->sequence;
    Block block = whole(&s->block);
    TRY(string_set(sequence, left));
    TRY(bits_append(sequence, block.words, 0, block.end));
    TRY(setting_chunk(&s->setting, sequence, &s->cuts));
    s->labels.count = 0;
    TRY(boundary_label(&s->setting, sequence->words, &s->cuts, string_length(left),
                       sequence->length, &s->labels));
    double beyond_ends =
        (double)block.end - (double)(ends_head(&s->setting, block) + ends_tail(&s->setting, block));
    *uncovered = (Uncovered){beyond_ends, beyond_ends};
    for (size_t i = 0; i < s->labels.count; i++) {
        const ChunkLabel *label = &s->labels.data[i];
        double length = (double)(label->end - label->start);
        uncovered->by_place -= label->interior_by_place ? length : 0;
        uncovered->by_content -= label->interior_by_content ? length : 0;
    }
    return STATUS_OK;
}

/* The count by place is the same in every context, and no count by content exceeds it. A context
 * matters only through its bits since the last cut, and no more than `shortest` of them. */
Status short_block_uncovered(ShortBlock *s, double *value) {
    Uncovered uncovered;
    uint64_t left = 1, end = strings_end((unsigned)s->setting.shortest);
    *value = -INFINITY;
    do {
        TRY(uncovered_after(s, left, &uncovered));
        *value = fmax(*value, uncovered.by_content);
    } while (uncovered.by_place > fmax(*value, 0) && ++left < end);
    return STATUS_OK;
}

Status short_block_uncovered_by_true_head(ShortBlock *s, double *value) {
    TRY(find_shared_cuts(s));
    uint64_t covered = s->cuts.count > 0 ? s->cuts.data[s->cuts.count - 1] : s->block.length;
    *value = (double)(s->block.length - covered) - (double)ends_tail(&s->setting, whole(&s->block));
    return STATUS_OK;
}

void short_block_free(ShortBlock *s) {
    bits_free(&s->block);
    bits_free(&s->sequence);
    free(s->cuts.data);
    free(s->labels.data);
}

static Status try_block(ShortBlock *s, BlockMeasure *measure, uint64_t most_M, Check *check) {
    for (uint64_t M = 3; M <= most_M; M++) {
        double value = 0;
        s->setting = setting_make(SCHEME_MULTI, M);
        TRY(measure(s, &value));
        if (check_add(check, value)) {
            check->note = text_format("M = %d, the block %s", (int)M,
                                      string_text(&s->block, 0, s->block.length).text);
        }
    }
    return STATUS_OK;
}

Check short_blocks_check(Sampler *sampler, BlockMeasure *measure, uint64_t most_M,
                         unsigned longest) {
    Text basis = text_format("M = 3 to %d and every block of up to %u bits", (int)most_M, longest);
    Check check = check_every(AT_MOST, 0, basis.text);
    ShortBlock s = {0};
    uint64_t number = 2;
    while (number < strings_end(longest) && sampler_ok(sampler, string_set(&s.block, number)) &&
           sampler_ok(sampler, try_block(&s, measure, most_M, &check))) {
        number++;
    }
    short_block_free(&s);
    return check;
}
