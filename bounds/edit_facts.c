#include "bounds/edit_facts.h"

#include "bounds/law_tail.h"

#include <math.h>

double null_splice_share(const Edits *edits) {
    return law_probability(&edits->insert, 0) * law_probability(&edits->cut, 0);
}

double active_splice_chance(const Edits *edits) {
    return edits->splice_chance * (1 - null_splice_share(edits));
}

double first_place_lost(const Edits *edits) {
    return edits->splice_chance * law_tail_above(&(LawTail){.law = &edits->cut}, 0);
}

double reader_flip_chance(const Edits *edits) {
    return fmin(edits->flip, 1 - edits->flip);
}

double inserted_places(const Source *source) {
    const Edits *edits = source->edits;
    return edits->splice * source->law.mean * edits->insert.mean / edits->align;
}

double longest_block_places(const Source *source) {
    double align = source->edits->align;
    return source->law.longest / align * (1 + source->edits->insert.longest / align);
}
