#include "sim/config/variations.h"

#include <inttypes.h>
#include <math.h>

typedef ARRAY(double) Reals;

/* What a real number is, for messages, and its limit. None is negative. */
typedef struct {
    const char *name;
    double most;
} RealKind;

static const RealKind chance = {"a chance", 1}, exponent = {"an exponent", POPULARITY_MAX_EXPONENT};

static Status refuse_too_many(const Node *node) {
    return NODE_REFUSE(node, "more than the limit of %d points", VARIATIONS_MAX);
}

static Status read_real(const Node *node, const RealKind *kind, double *value) {
    TRY(node_real(node, value));
    *value += 0; /* turns -0 into 0 */
    return *value >= 0 && *value <= kind->most
               ? STATUS_OK
               : NODE_REFUSE(node, "%s must be from 0 to %g, not %s", kind->name, kind->most,
                             text_exact(*value).text);
}

/* Each value is rounded to 12 digits, so that 3 steps of 0.1 are the 0.3 that one would type. */
static Status add_range(Reals *values, const Node *node, const RealKind *kind) {
    RangeNodes range;
    double from = 0, to = 0, step = 1, factor = 1;
    TRY(node_range(node, &range));
    TRY(read_real(&range.from, kind, &from));
    TRY(read_real(&range.to, kind, &to));
    TRY(node_real(&range.step, &step));
    TRY(node_real(&range.factor, &factor));
    bool multiplies = range.factor.json != NULL;
    const char *fault = from > to                      ? "the range ends before it starts"
                        : step <= 0                    ? "the step must be above 0"
                        : multiplies && factor < 1.001 ? "the factor must be at least 1.001"
                        : multiplies && from == 0      ? "a range with a factor cannot start at 0"
                                                       : NULL;
    if (fault != NULL) {
        return NODE_REFUSE(node, "%s", fault);
    }
    double exact = from;
    for (size_t taken = 1; exact <= to * (1 + 1e-12); taken++) {
        if (values->count >= VARIATIONS_MAX) {
            return refuse_too_many(node);
        }
        TRY(ARRAY_PUSH(values, fmin(strtod(text_format("%.12g", exact).text, NULL), to)));
        exact = multiplies ? exact * factor : from + (double)taken * step;
    }
    return STATUS_OK;
}

/* A number, a range or a list of those; 0 if the node is absent. */
static Status read_reals(Reals *values, const Node *list, const RealKind *kind) {
    size_t index = 0;
    TRY(node_check_filled(list));
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        if (cJSON_IsObject(item.json)) {
            TRY(add_range(values, &item, kind));
        } else {
            TRY(node_check_range_notation(&item, false));
            TRY(ARRAY_PUSH(values, 0));
            TRY(read_real(&item, kind, &values->data[values->count - 1]));
        }
    }
    return list->json != NULL ? STATUS_OK : ARRAY_PUSH(values, 0);
}

/* Appends a variation that makes no difference, for the caller to fill in. */
static Status add_neutral(Variations *variations, const Node *node, Variation **added) {
    /* A source takes one popularity and one set of edits, so this many make too many points. */
    if (variations->count / 2 > VARIATIONS_MAX && node->json != NULL) {
        return refuse_too_many(node);
    }
    TRY(ARRAY_PUSH(variations, (Variation){0}));
    *added = &variations->data[variations->count - 1];
    return STATUS_OK;
}

static Status read_zipf(Variations *variations, const Node *node, uint64_t A) {
    Status status = STATUS_OK;
    const char *const keys[] = {"type", "exponent"};
    Node list = node_member(node, "exponent");
    Reals exponents = {0};
    Variation *added = NULL;
    TRY_OUT(node_check_keys(node, keys, COUNT_OF(keys), 2));
    TRY_OUT(read_reals(&exponents, &list, &exponent));
    ARRAY_FOR_EACH(value, &exponents) {
        TRY_OUT(add_neutral(variations, node, &added));
        if (*value > 0) {
            added->popularity = popularity_zipf(A, *value);
            if (added->popularity == NULL) {
                status = STATUS_NO_MEMORY;
                goto out;
            }
        }
    }
out:
    free(exponents.data);
    return status;
}

static Status read_weights(Reals *weights, const Node *list, bool *even) {
    size_t index = 0;
    double total = 0;
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        double weight = 0;
        TRY(node_weight(&item, &weight));
        TRY(ARRAY_PUSH(weights, weight + 0));
        *even &= weight == weights->data[0];
        total += weight;
    }
    return node_check_total(list, total);
}

static Status read_table(Variations *variations, const Node *node, uint64_t A) {
    Status status = STATUS_OK;
    const char *const keys[] = {"type", "weights"};
    Node list = node_member(node, "weights");
    Reals weights = {0};
    Variation *added = NULL;
    bool even = true;
    TRY(node_check_keys(node, keys, COUNT_OF(keys), 2));
    int count = cJSON_IsArray(list.json) ? cJSON_GetArraySize(list.json) : 0;
    if ((uint64_t)count != A) {
        return NODE_REFUSE(
            &list, "expected a list of A = %" PRIu64 " weights, one for each symbol, not of %d", A,
            count);
    }
    TRY_OUT(read_weights(&weights, &list, &even));
    TRY_OUT(add_neutral(variations, node, &added));
    if (!even) {
        added->popularity = popularity_table(A, weights.data);
        status = added->popularity != NULL ? STATUS_OK : STATUS_NO_MEMORY;
    }
out:
    free(weights.data);
    return status;
}

Status variations_read_popularity(Variations *variations, const Node *list, uint64_t A) {
    const char *const keys[] = {"type", "exponent", "weights"}, *const types[] = {"zipf", "table"};
    Variation *added = NULL;
    size_t index = 0, type = 0;
    TRY(node_check_filled(list));
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        Node name = node_member(&item, "type");
        TRY(node_check_keys(&item, keys, COUNT_OF(keys), 1));
        TRY(node_name(&name, types, COUNT_OF(types), &type));
        if (type == 0) {
            TRY(read_zipf(variations, &item, A));
        } else {
            TRY(read_table(variations, &item, A));
        }
    }
    return list->json != NULL ? STATUS_OK : add_neutral(variations, list, &added);
}

/* Appends the laws of one key, aligned; the length 0 if it is absent. */
static Status read_sizes(Laws *laws, const Node *edits, const char *key, uint32_t align) {
    Node list = node_member(edits, key);
    if (list.json != NULL) {
        return laws_read(laws, &list, 0, align);
    }
    Law none = law_uniform(0, 0);
    (void)law_align(&none, align, &(uint32_t){0});
    return ARRAY_PUSH(laws, none);
}

static Status add_edits(Variations *variations, const Node *node, Edits edits) {
    Variation *added = NULL;
    if (edits.splice * edits.align > 1) {
        Node splice = node_member(node, "splice");
        return NODE_REFUSE(&splice, "%s splices per bit are more than one in every align = %u bits",
                           text_exact(edits.splice).text, edits.align);
    }
    if (edits.splice == 0 || (edits.insert.longest == 0 && edits.cut.longest == 0)) {
        edits.splice = 0;
        edits.insert = edits.cut = law_uniform(0, 0);
    }
    TRY(add_neutral(variations, node, &added));
    if (edits.flip == 0 && edits.splice == 0) {
        return STATUS_OK;
    }
    added->edits = malloc(sizeof edits);
    if (added->edits == NULL) {
        return STATUS_NO_MEMORY;
    }
    *added->edits = edits;
    edits_prepare(added->edits);
    return STATUS_OK;
}

static Status read_product(Variations *variations, Laws *laws, const Node *node, uint32_t align) {
    Status status = STATUS_OK;
    const char *const keys[] = {"flip", "splice", "insert", "delete"};
    Node flip_list = node_member(node, "flip"), splice_list = node_member(node, "splice");
    Reals flips = {0}, splices = {0};
    size_t first_insert = laws->count;
    TRY_OUT(node_check_keys(node, keys, COUNT_OF(keys), 0));
    TRY_OUT(read_reals(&flips, &flip_list, &chance));
    TRY_OUT(read_reals(&splices, &splice_list, &chance));
    TRY_OUT(read_sizes(laws, node, "insert", align));
    size_t first_cut = laws->count;
    TRY_OUT(read_sizes(laws, node, "delete", align));
    size_t cuts = laws->count - first_cut, sizes = (first_cut - first_insert) * cuts;
    ARRAY_FOR_EACH(flip, &flips) {
        ARRAY_FOR_EACH(splice, &splices) {
            for (size_t i = 0; i < sizes; i++) {
                TRY_OUT(add_edits(variations, node,
                                  (Edits){.flip = *flip,
                                          .splice = *splice,
                                          .align = align,
                                          .insert = laws->data[first_insert + i / cuts],
                                          .cut = laws->data[first_cut + i % cuts]}));
            }
        }
    }
out:
    free(flips.data);
    free(splices.data);
    return status;
}

Status variations_read_edits(Variations *variations, Laws *laws, const Node *list, uint32_t align) {
    Variation *added = NULL;
    size_t index = 0;
    TRY(node_check_filled(list));
    for (Node item = node_first(list); item.json != NULL; node_next(list, &item, &index)) {
        TRY(read_product(variations, laws, &item, align));
    }
    return list->json != NULL ? STATUS_OK : add_neutral(variations, list, &added);
}

void variations_free(Variations *variations) {
    ARRAY_FOR_EACH(variation, variations) {
        popularity_free(variation->popularity);
        free(variation->edits);
    }
    free(variations->data);
}
