#include "model/random.h"

#include <Random123/philox.h>
#include <limits.h>
#include <string.h>

_Static_assert(ULONG_MAX == UINT64_MAX, "GSL's generators must carry 64 bits");

void random_block(RandomKey key, RandomPurpose purpose, uint64_t a, uint64_t b, uint64_t c,
                  uint64_t out[4]) {
    philox4x64_ctr_t counter = {{purpose, a, b, c}};
    philox4x64_key_t philox_key = {{key.words[0], key.words[1]}};
    philox4x64_ctr_t block = philox4x64_R(10, counter, philox_key);
    memcpy(out, block.v, sizeof block.v);
}

void random_blocks(RandomKey key, RandomPurpose purpose, uint64_t a, uint64_t b, size_t count,
                   uint64_t out[][4]) {
    philox4x64_key_t philox_key = {{key.words[0], key.words[1]}};
    for (size_t c = 0; c < count; c++) {
        philox4x64_ctr_t block =
            philox4x64_R(10, (philox4x64_ctr_t){{purpose, a, b, c}}, philox_key);
        for (size_t i = 0; i < 4; i++) {
            out[c][i] = block.v[i];
        }
    }
}

RandomKey random_derive(RandomKey key, uint64_t a, uint64_t b) {
    uint64_t block[4];
    random_block(key, RANDOM_DERIVE, a, b, 0, block);
    return (RandomKey){{block[0], block[1]}};
}

RandomKey random_derive_real(RandomKey key, uint64_t a, double b) {
    uint64_t pattern = 0;
    memcpy(&pattern, &b, sizeof pattern);
    return random_derive(key, a, pattern);
}

uint64_t random_next(Random *random) {
    if (random->drawn % 4 == 0) {
        random_block(random->key, random->purpose, random->drawn / 4, 0, 0, random->block);
    }
    return random->block[random->drawn++ % 4];
}

static unsigned long next_integer(void *state) {
    return random_next(state);
}

static double next_double(void *state) {
    return (double)(random_next(state) >> 11) * 0x1p-53;
}

static const gsl_rng_type philox_type = {
    .name = "philox4x64-10",
    .max = ULONG_MAX,
    .size = sizeof(Random),
    .get = next_integer,
    .get_double = next_double,
};

void random_init(Random *random, RandomKey key, RandomPurpose purpose) {
    *random = (Random){.gsl = {&philox_type, random}, .key = key, .purpose = purpose};
}
