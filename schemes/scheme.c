#include "schemes/scheme.h"

#include <strings.h>

const Scheme schemes[SCHEME_COUNT] = {
    {SCHEME_FIXED, "fixed", "D", SCHEME_MAX_D, false, false, &chunker_fixed},
    {SCHEME_VARIABLE, "variable", "M", SCHEME_MAX_M, true, false, &chunker_zeros},
    {SCHEME_MULTI, "multi", "M", SCHEME_MAX_M, true, true, &chunker_zeros},
};

const Scheme *scheme_find(const char *name) {
    for (size_t i = 0; i < SCHEME_COUNT; i++) {
        if (strcasecmp(name, schemes[i].name) == 0) {
            return &schemes[i];
        }
    }
    return NULL;
}

Setting setting_make(SchemeId id, uint64_t parameter) {
    const Scheme *scheme = &schemes[id];
    return (Setting){
        .scheme = scheme,
        .chunker = scheme->chunker,
        .parameter = parameter,
        .shortest = scheme->joins ? UINT64_C(1) << (parameter - 1) : parameter,
    };
}

Setting setting_resume(const Setting *setting, uint64_t dropped) {
    Setting rest = *setting;
    rest.shortest = max_u64(rest.shortest, dropped + ANCHOR_MAX_SPAN) - dropped;
    rest.longest -= min_u64(rest.longest, dropped);
    return rest;
}

Status setting_chunk(const Setting *setting, const Bits *bits, Numbers *cuts) {
    cuts->count = 0;
    for (uint64_t start = 0; start < bits->length;) {
        uint64_t cut = setting->chunker->next_cut(setting, bits->words, start, bits->length);
        start = cut != 0 ? cut : bits->length;
        TRY(ARRAY_PUSH(cuts, start));
    }
    return STATUS_OK;
}
