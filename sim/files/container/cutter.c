#include "sim/files/container/cutter.h"

Status cut_block(const Setting *setting, Bits *open, const Bits *block, CutBlock *out) {
    Numbers *cuts = &out->cuts;
    uint64_t scanned = open->length;
    cuts->count = 0;
    TRY(bits_append(open, block->words, 0, block->length));
    if (block->length > 0) {
        TRY(setting_find_cuts(setting, open->words, 0, scanned, open->length, simd_best(), cuts));
    } else {
        TRY(setting_final_cuts(setting, open->words, open->length, cuts));
    }
    if (cuts->count == 0) {
        return STATUS_OK;
    }
    uint64_t end = cuts->data[cuts->count - 1];
    Bits spare = out->bits;
    out->bits = *open;
    *open = spare;
    open->length = 0;
    return bits_append(open, out->bits.words, end, out->bits.length - end);
}

void cut_block_free(CutBlock *block) {
    bits_free(&block->bits);
    free(block->cuts.data);
    *block = (CutBlock){0};
}
