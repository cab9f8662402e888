#include "schemes/alignment.h"

static bool has_whole_bytes(Law law) {
    if (law.kind == LAW_TABLE) {
        return law_align(&law, 8, &(uint32_t){0});
    }
    return law.shortest % 8 == 0 && (law.shortest == law.longest || law.step % 8 == 0);
}

/* A deletion stops at the end of its block, so its place counts as well as its length. */
static bool splices_whole_bytes(const Edits *edits) {
    return edits == NULL || edits->splice == 0 ||
           (has_whole_bytes(edits->insert) && has_whole_bytes(edits->cut) &&
            (edits->cut.longest == 0 || edits->align % 8 == 0));
}

bool chunker_loses_step(const Chunker *chunker, const Source *source) {
    return chunker->cuts_bytes &&
           !(has_whole_bytes(source->law) && splices_whole_bytes(source->edits));
}
