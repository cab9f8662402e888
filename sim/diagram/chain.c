#include "sim/diagram/chain.h"

#include "sim/diagram/strip.h"

/* Bit b of `longer` says whether block b has L + 1 bits. There are at least as many chunks as
 * blocks, and the same number is used of every sequence, so that all weigh the same. */
static Status count_transitions(Chain *chain, size_t blocks, uint64_t longer, Error *error) {
    Status status = STATUS_OK;
    Strip strip = {.setting = setting_make(SCHEME_FIXED, chain->L)};
    for (size_t b = 0; b < blocks; b++) {
        int length = (int)(chain->L + (longer >> b & 1));
        TRY_OUT(strip_add_block(&strip, text_format("%0*d", length, 0).text, error));
    }
    TRY_OUT(strip_cut(&strip));
    for (uint64_t c = 0, offset = 0; c < blocks; offset = strip.chunks.data[c++].offset) {
        chain->chance[offset][strip.chunks.data[c].offset]++;
    }
out:
    strip_free(&strip);
    return status;
}

Status chain_measure(Chain *chain, size_t L, Error *error) {
    *chain = (Chain){.L = L};
    size_t blocks = L + 2;
    for (uint64_t longer = 0; longer < UINT64_C(1) << blocks; longer++) {
        TRY(count_transitions(chain, blocks, longer, error));
    }
    for (size_t from = 0; from <= L; from++) {
        double visits = 0;
        for (size_t to = 0; to <= L; to++) {
            visits += chain->chance[from][to];
        }
        for (size_t to = 0; to <= L; to++) {
            chain->chance[from][to] /= visits;
        }
    }
    return STATUS_OK;
}

void chain_print(const Chain *chain, FILE *stream) {
    fputs("# offset\tnext\tprobability\n", stream);
    for (size_t from = 0; from <= chain->L; from++) {
        for (size_t to = 0; to <= chain->L; to++) {
            if (chain->chance[from][to] > 0) {
                fprintf(stream, "%zu\t%zu\t%g\n", from, to, chain->chance[from][to]);
            }
        }
    }
}

Status chain_draw(const Chain *chain, Gallery *gallery, Error *error) {
    Figure figure;
    TRY(figure_start(&figure, "offset_b", 130 * (int)(chain->L + 1) + 30, 290));
    figure_set_number(&figure, "L", (double)chain->L);
    chain_print(chain, figure.data);
    Text heading = text_format("offset");
    for (size_t to = 0; to <= chain->L; to++) {
        text_append(&heading, "\tto %zu", to);
    }
    figure_add_row(&figure, heading.text);
    for (size_t from = 0; from <= chain->L; from++) {
        Text row = text_format("%zu", from);
        for (size_t to = 0; to <= chain->L; to++) {
            text_append(&row, "\t%g", chain->chance[from][to]);
        }
        figure_add_row(&figure, row.text);
    }
    return gallery_draw(gallery, &figure, "plots/diagram/chain.gp",
                        "The offset as a Markov chain (fig:offset, b), with probabilities counted "
                        "from the chunker's cuts on every order of short and long blocks. It moves "
                        "on at least every other chunk on average, so it soon takes every value.",
                        error);
}
