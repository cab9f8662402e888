#include "schemes/engines/blocks/names/name.h"

#include <math.h>

double name_split_risk(const Source *source, const Setting *setting, uint32_t short_bits) {
    double K = (double)min_u64(source->A, source->B);
    double seam_places = 2 * NAME_SHORT_PIECE * fmin((double)source->B, K * K);
    double places = K * source->law.longest + seam_places;
    double pairs = places * places / 2;
    double anchors = 3 * (double)setting->anchor;
    double entangled = seam_places * seam_places / 2 + 4 * NAME_SHORT_PIECE * places;
    return ldexp(pairs * exp2(-anchors) + entangled, -(int)short_bits) +
           ldexp(pairs, -NAME_SHORT_PIECE);
}

uint32_t name_short_bits(const Source *source, const Setting *setting, double budget) {
    uint32_t short_bits = 0;
    while (short_bits < NAME_SHORT_PIECE && name_split_risk(source, setting, short_bits) > budget) {
        short_bits++;
    }
    return short_bits;
}
