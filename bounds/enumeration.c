#include "bounds/enumeration.h"

#include "model/base/sum.h"

enum { MOST_BITS = 63 };

/* The blocks chosen so far. */
typedef struct {
    const Source *source;
    Enumeration *enumeration;
    uint64_t contents[MOST_BITS];
    uint32_t lengths[MOST_BITS];
    size_t distinct;
    Sum block_entropy;
} Walk;

bool enumeration_is_feasible(const Source *source) {
    const Law *law = &source->law;
    if (source->B * law->longest > MOST_BITS) {
        return false;
    }
    double strings = 0, total = 0, ways[MOST_BITS + 1] = {1}; /* by the number of symbols seen */
    for (uint32_t length = law->shortest; length <= law->longest; length++) {
        strings += law_probability(law, length) > 0 ? ldexp(1, (int)length) : 0;
    }
    for (uint64_t b = 1; b <= source->B; b++) {
        total = 0;
        for (uint64_t k = min_u64(b, source->A); k > 0; k--) {
            ways[k] = ways[k] * (double)k + ways[k - 1] * (strings - (double)(k - 1));
            total += ways[k];
        }
        ways[0] = 0;
    }
    return total <= ENUMERATION_MOST_OUTCOMES;
}

static Status extend(Walk *walk, uint64_t blocks, uint64_t bits, uint32_t length, double chance);

/* Goes on with each new symbol of `size` bits; together they have this `chance`. */
static Status extend_with_new(Walk *walk, uint64_t blocks, uint64_t bits, uint32_t length,
                              uint32_t size, double chance) {
    size_t seen = walk->distinct++;
    uint64_t strings = UINT64_C(1) << size, unused = strings;
    for (size_t i = 0; i < seen; i++) {
        unused -= walk->lengths[i] == size;
    }
    for (uint64_t content = 0; content < strings; content++) {
        bool taken = false;
        for (size_t i = 0; i < seen; i++) {
            taken |= walk->lengths[i] == size && walk->contents[i] == content;
        }
        walk->lengths[seen] = size;
        walk->contents[seen] = content;
        if (!taken) {
            TRY(extend(walk, blocks + 1, bits | content << length, length + size,
                       chance / (double)unused));
        }
    }
    walk->distinct = seen;
    return STATUS_OK;
}

static Status extend(Walk *walk, uint64_t blocks, uint64_t bits, uint32_t length, double chance) {
    const Source *source = walk->source;
    if (blocks == source->B) {
        sum_add(&walk->block_entropy, -chance * log2(chance));
        return ARRAY_PUSH(&walk->enumeration->sequences,
                          (Sequence){bits | UINT64_C(1) << length, chance});
    }
    double each = chance / (double)source->A;
    for (size_t i = 0; i < walk->distinct; i++) {
        TRY(extend(walk, blocks + 1, bits | walk->contents[i] << length, length + walk->lengths[i],
                   each));
    }
    for (uint32_t size = source->law.shortest; size <= source->law.longest; size++) {
        double fresh =
            each * (double)(source->A - walk->distinct) * law_probability(&source->law, size);
        if (fresh > 0) {
            TRY(extend_with_new(walk, blocks, bits, length, size, fresh));
        }
    }
    return STATUS_OK;
}

/* The order is total, so that sums do not depend on the C library's sort. */
static int by_chance(const void *left, const void *right) {
    const Sequence *a = left, *b = right;
    if (a->chance != b->chance) {
        return a->chance < b->chance ? -1 : 1;
    }
    return (a->bits > b->bits) - (a->bits < b->bits);
}

static int by_bits(const void *left, const void *right) {
    const Sequence *a = left, *b = right;
    return a->bits != b->bits ? (a->bits < b->bits ? -1 : 1) : by_chance(a, b);
}

/* The rate is the total weight of the inner nodes, which are made in rising order. */
static Status huffman_rate(const Sequence *rising, size_t count, double *rate) {
    double *nodes = array_zeroed(count, sizeof *nodes);
    if (nodes == NULL) {
        return STATUS_NO_MEMORY;
    }
    Sum total = {0};
    for (size_t made = 0, leaf = 0, node = 0; made + 1 < count; made++) {
        for (int child = 0; child < 2; child++) {
            bool is_leaf = leaf < count && (node == made || rising[leaf].chance <= nodes[node]);
            nodes[made] += is_leaf ? rising[leaf++].chance : nodes[node++];
        }
        sum_add(&total, nodes[made]);
    }
    free(nodes);
    *rate = sum_value(&total);
    return STATUS_OK;
}

Status enumeration_init(Enumeration *enumeration, const Source *source) {
    *enumeration = (Enumeration){0};
    Walk walk = {.source = source, .enumeration = enumeration};
    TRY(extend(&walk, 0, 0, 0, 1));
    enumeration->block_entropy = sum_value(&walk.block_entropy);
    Sequence *all = enumeration->sequences.data;
    size_t kept = 1;
    qsort(all, enumeration->sequences.count, sizeof *all, by_bits);
    for (size_t i = 1; i < enumeration->sequences.count; i++) {
        if (all[i].bits == all[kept - 1].bits) {
            all[kept - 1].chance += all[i].chance;
        } else {
            all[kept++] = all[i];
        }
    }
    enumeration->sequences.count = kept;
    qsort(all, kept, sizeof *all, by_chance);
    Sum entropy = {0};
    for (size_t i = 0; i < kept; i++) {
        sum_add(&entropy, -all[i].chance * log2(all[i].chance));
    }
    enumeration->entropy = sum_value(&entropy);
    return huffman_rate(all, kept, &enumeration->optimum);
}

void enumeration_free(Enumeration *enumeration) {
    free(enumeration->sequences.data);
    *enumeration = (Enumeration){0};
}
