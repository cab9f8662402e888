/* Cuts a sequence that arrives in blocks, so that another thread has only to code the chunks. */
#ifndef SIM_FILES_CONTAINER_CUTTER_H
#define SIM_FILES_CONTAINER_CUTTER_H

#include "schemes/setting.h"

/* Chunks from the start of `bits` to each of `cuts`. All zero is none. */
typedef struct {
    Bits bits;
    Numbers cuts;
} CutBlock;

/* Adds `block` to the chunk under way, `open`, and moves the chunks that end there to `out`, in
 * place of what it had. An empty block ends the sequence. */
Status cut_block(const Setting *setting, Bits *open, const Bits *block, CutBlock *out);

void cut_block_free(CutBlock *block);

#endif
