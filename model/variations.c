#include "model/variations.h"

#include "model/base/elementary.h"
#include "model/base/sum.h"

/* A place in an open-addressed map from ranks to the numbers of their symbols. */
typedef struct {
    uint64_t rank; /* counted from 1; 0 is free */
    double information;
    uint32_t symbol;
} Seen;

static size_t seen_slots(const Source *source) {
    return min_u64(source->A, 2 * source->B);
}

Status trial_draw_popular(Trial *trial, Random *random, const atomic_bool *stop, double *choices) {
    const Source *source = trial->source;
    size_t size = seen_slots(source);
    Seen *seen = array_zeroed(size, sizeof *seen);
    Sum information = {0};
    if (seen == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (uint64_t b = 0; b < source->B && !stop_requested(stop); b++) {
        uint64_t drawn = popularity_draw(source->popularity, random);
        size_t slot = size == source->A ? drawn : (drawn * 0x9e3779b97f4a7c15 >> 16) % size;
        while (seen[slot].rank != 0 && seen[slot].rank != drawn + 1) {
            slot = (slot + 1) % size;
        }
        if (seen[slot].rank == 0) {
            seen[slot] = (Seen){drawn + 1, popularity_information(source->popularity, drawn),
                                trial->distinct++};
        }
        trial->blocks[b] = seen[slot].symbol;
        sum_add(&information, seen[slot].information);
    }
    free(seen);
    *choices = sum_value(&information);
    return stop_status(stop);
}

/* Beyond the table a whole bit is counted, which is never too little. */
static double revealed(const Edits *edits, uint64_t copies) {
    return copies <= edits->copies ? edits->revealed[copies] : 1;
}

/* Sets the block's length, and notes where each gap in its copy of the symbol starts (twice the
 * place, plus 1) and ends (twice the place). */
static Status measure_block(Trial *trial, uint64_t b, Numbers *gaps, Sum *information) {
    const Edits *edits = trial->source->edits;
    uint32_t length = trial->lengths[trial->blocks[b]];
    uint64_t copied = length, inserted = 0, plain_places = length / edits->align;
    Splicer splicer;
    splicer_init(&splicer, edits, trial_block_key(trial, b), length);
    for (Splice splice; splicer_next(&splicer, &splice); plain_places--) {
        copied -= splice.to - splice.from;
        inserted += splice.inserted;
        sum_add(information, -elementary_log2(edits->splice_chance *
                                              law_probability(&edits->insert, splice.inserted) *
                                              law_probability(&edits->cut, splice.cut)));
        if (splice.from < splice.to) {
            TRY(ARRAY_PUSH(gaps, 2 * (uint64_t)splice.from + 1));
            TRY(ARRAY_PUSH(gaps, 2 * (uint64_t)splice.to));
        }
    }
    sum_add(information,
            plain_places > 0 ? -(double)plain_places * edits->splice_scale * M_LOG2E : 0);
    sum_add(information, (double)inserted + (double)copied * binary_entropy(edits->flip));
    trial->edited_lengths[b] = copied + inserted;
    return STATUS_OK;
}

static int rising(const void *a, const void *b) {
    uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;
    return (left > right) - (left < right);
}

/* What the `copies` of a symbol, with these gaps, tell about its bits. */
static double revealed_of_symbol(const Edits *edits, uint32_t length, uint64_t copies,
                                 Numbers *gaps) {
    Sum sum = {0};
    uint64_t at = 0;
    if (gaps->count > 0) {
        qsort(gaps->data, gaps->count, sizeof *gaps->data, rising);
    }
    ARRAY_FOR_EACH(gap, gaps) {
        uint64_t place = *gap / 2;
        sum_add(&sum, (double)(place - at) * revealed(edits, copies));
        at = place;
        copies = *gap % 2 == 1 ? copies - 1 : copies + 1;
    }
    sum_add(&sum, (double)(length - at) * revealed(edits, copies));
    return sum_value(&sum);
}

Status trial_measure_edits(Trial *trial, const atomic_bool *stop, double *information) {
    Status status = STATUS_NO_MEMORY;
    const Source *source = trial->source;
    Numbers gaps = {0};
    Sum sum = {0};
    /* Each symbol's blocks as a list, from the last back. Blocks count from 1 here; 0 ends a list.
     */
    uint32_t *last = array_zeroed(trial->distinct, sizeof *last);
    uint32_t *before = array_zeroed(source->B, sizeof *before);
    trial->edited_lengths = array_zeroed(source->B, sizeof *trial->edited_lengths);
    if (last == NULL || before == NULL || trial->edited_lengths == NULL) {
        goto out;
    }
    for (uint64_t b = 0; b < source->B; b++) {
        before[b] = last[trial->blocks[b]];
        last[trial->blocks[b]] = (uint32_t)b + 1;
    }
    for (uint32_t symbol = 0; symbol < trial->distinct; symbol++) {
        uint64_t copies = 0;
        gaps.count = 0;
        for (uint32_t block = last[symbol]; block != 0; block = before[block - 1], copies++) {
            TRY_OUT(stop_status(stop));
            TRY_OUT(measure_block(trial, block - 1, &gaps, &sum));
        }
        sum_add(&sum, revealed_of_symbol(source->edits, trial->lengths[symbol], copies, &gaps));
    }
    *information = sum_value(&sum);
    status = STATUS_OK;
out:
    free(last);
    free(before);
    free(gaps.data);
    return status;
}

double source_variation_memory(const Source *source) {
    const Popularity *popularity = source->popularity;
    const Edits *edits = source->edits;
    double B = (double)source->B,
           bytes = popularity != NULL ? (double)(seen_slots(source) * sizeof(Seen)) : 0;
    if (edits != NULL) {
        double top =
            popularity != NULL ? popularity->classes.data[0].chance : 1 / (double)source->A;
        double gaps =
            edits->cut.longest > 0 ? (1 + B * top) * source->law.longest * edits->splice : 0;
        /* A gap is two numbers, in an array with room to grow and in the copy that sorts it. */
        bytes += 16 * B + 48 * gaps + source->law.longest * source_growth(source) / 2;
    }
    return bytes;
}
