#include "sim/verify/studies/enumeration.h"

#include "model/base/sum.h"
#include "schemes/codec/encoder.h"

Status enumeration_encode(const Enumeration *enumeration, const Setting *setting, ExactCode *code) {
    Status status = STATUS_OK;
    Bits written = {0};
    Sum rate = {0}, kraft = {0};
    for (size_t i = 0; i < enumeration->sequences.count; i++) {
        const Sequence *sequence = &enumeration->sequences.data[i];
        unsigned length = bits_needed(sequence->bits >> 1);
        uint64_t words[1 + BITS_SLACK] = {sequence->bits ^ UINT64_C(1) << length};
        written.length = 0;
        TRY_OUT(encode(setting, &(Bits){words, length, COUNT_OF(words)}, simd_best(), &written));
        sum_add(&rate, sequence->chance * (double)written.length);
        sum_add(&kraft, ldexp(1, -(int)written.length));
    }
    *code = (ExactCode){sum_value(&rate), sum_value(&kraft)};
out:
    bits_free(&written);
    return status;
}
