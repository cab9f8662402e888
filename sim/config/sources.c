#include "sim/config/sources.h"

#include "model/sources/kind.h"

#include <inttypes.h>

enum { MOST_KEYS = 64 };

/* The mean length of the longest symbol with its insertions. */
#define MOST_GROWN_LENGTH 1e10

const Parameter sources_A = {
    .name = "A", .help = "the symbols in the alphabet", .least = 1, .most = SOURCE_MAX_A};
const Parameter sources_B = {
    .name = "B", .help = "the blocks in the sequence", .least = 1, .most = SOURCE_MAX_B};

const Parameter sources_align = {.name = "align",
                                 .help = "what lengths and the places of splices are multiples of",
                                 .unit = UNIT_BITS,
                                 .least = 1,
                                 .most = SOURCE_MAX_LENGTH,
                                 .preset = 1};

static Status read_counts(const Node *source, const Parameter *parameter, Numbers *values) {
    Node list = node_member(source, parameter->name);
    Error cause;
    TRY(node_list_counts(&list, parameter, SOURCES_MAX, values));
    ARRAY_FOR_EACH(value, values) {
        if (parameter_check(parameter, *value, &cause) != STATUS_OK) {
            return NODE_REFUSE(&list, "%.400s", cause.message);
        }
    }
    if (list.json == NULL && parameter_is_required(parameter)) {
        return NODE_REFUSE(source, "the key '%s' is missing", parameter->name);
    }
    return list.json != NULL ? STATUS_OK : ARRAY_PUSH(values, parameter->preset);
}

static Status add_source(Sources *sources, const Node *node, Source source) {
    if (!source_can_be_drawn(&source)) {
        return NODE_REFUSE(node,
                           "impossible source: A = %" PRIu64
                           " distinct symbols, but there are only "
                           "2^%u strings of the shortest length",
                           source.A, source.law.shortest);
    }
    if (source.B * source.law.longest > SOURCE_MAX_BITS) {
        return NODE_REFUSE(node, "B times the longest length is above the limit of %.0e bits",
                           (double)SOURCE_MAX_BITS);
    }
    double grown = source.law.longest * source_growth(&source);
    if (source.edits != NULL &&
        (grown > MOST_GROWN_LENGTH || grown * (double)source.B > (double)SOURCE_MAX_BITS)) {
        return NODE_REFUSE(
            node,
            "insertions take a block above the limit of %.0e bits, or the sequence above %.0e",
            MOST_GROWN_LENGTH, (double)SOURCE_MAX_BITS);
    }
    if (source.kind != &source_kind_paper && (source.popularity != NULL || source.edits != NULL)) {
        return NODE_REFUSE(node, "popularity and edits do not go with a source of the kind %s",
                           source.kind->name);
    }
    return sources->count < SOURCES_MAX
               ? ARRAY_PUSH(sources, source)
               : NODE_REFUSE(node, "more than the limit of %d points", SOURCES_MAX);
}

/* Checks the keys, and finds the kind that has those beyond the common ones. */
static Status read_kind(const Node *node, const SourceKind **kind) {
    const char *keys[MOST_KEYS] = {sources_A.name,     sources_B.name, "length",
                                   sources_align.name, "popularity",   "edits"};
    size_t required = 3, count = 6;
    *kind = &source_kind_paper;
    for (const SourceKind *const *other = source_kinds; *other != NULL; other++) {
        for (size_t i = 0; i < (*other)->parameters.count && count < MOST_KEYS; i++) {
            Node member = node_member(node, keys[count++] = (*other)->parameters.data[i].name);
            if (member.json != NULL && *kind != &source_kind_paper && *kind != *other) {
                return NODE_REFUSE(&member, "does not go with a source of the kind %s",
                                   (*kind)->name);
            }
            *kind = member.json != NULL ? *other : *kind;
        }
    }
    return node_check_keys(node, keys, count, required);
}

/* Adds `source` with every combination of its kind's values, the last changing fastest. */
static Status add_combinations(Sources *sources, const Node *node, Source source,
                               const Numbers *values) {
    size_t count = source.kind->parameters.count;
    size_t at[SOURCE_MOST_VALUES] = {0};
    for (bool more = true; more;) {
        for (size_t i = 0; i < count && at[i] < values[i].count; i++) {
            source.values[i] = values[i].data[at[i]];
        }
        TRY(add_source(sources, node, source));
        more = false;
        for (size_t i = count; i-- > 0 && !more;) {
            more = ++at[i] < values[i].count;
            at[i] = more ? at[i] : 0;
        }
    }
    return STATUS_OK;
}

/* Consecutive items of one of the lists that Sources owns. */
typedef struct {
    size_t first, end;
} Slice;

/* The lists of one object under `source`. */
typedef struct {
    const Node *node;
    const SourceKind *kind;
    Numbers A, B, aligns, values[SOURCE_MOST_VALUES];
    ARRAY(Slice) laws, edits; /* by align */
} Product;

static Status read_lists(Sources *sources, Product *product) {
    const Node *node = product->node;
    Node length = node_member(node, "length"), edits = node_member(node, "edits");
    TRY(read_kind(node, &product->kind));
    TRY(read_counts(node, &sources_A, &product->A));
    TRY(read_counts(node, &sources_B, &product->B));
    TRY(read_counts(node, &sources_align, &product->aligns));
    ARRAY_FOR_EACH(align, &product->aligns) {
        size_t first = sources->laws.count;
        TRY(laws_read(&sources->laws, &length, 1, (uint32_t)*align));
        TRY(ARRAY_PUSH(&product->laws, (Slice){first, sources->laws.count}));
        if ((sources->laws.count - first) * product->aligns.count > SOURCES_MAX) {
            return NODE_REFUSE(node, "more than the limit of %d points", SOURCES_MAX);
        }
        first = sources->variations.count;
        TRY(variations_read_edits(&sources->variations, &sources->laws, &edits, (uint32_t)*align));
        TRY(ARRAY_PUSH(&product->edits, (Slice){first, sources->variations.count}));
    }
    for (size_t i = 0; i < product->kind->parameters.count; i++) {
        TRY(read_counts(node, &product->kind->parameters.data[i], &product->values[i]));
    }
    return STATUS_OK;
}

/* Adds `plain`, with that one of the laws, under every align, popularity and set of edits. */
static Status add_variations(Sources *sources, const Product *product, Source plain, size_t law,
                             Slice popularities) {
    for (size_t i = 0; i < product->edits.count; i++) {
        Source source = plain;
        uint32_t align = (uint32_t)product->aligns.data[i];
        source.law = sources->laws.data[product->laws.data[i].first + law];
        source.align = align > 1 ? align : 0;
        for (size_t p = popularities.first; p < popularities.end; p++) {
            source.popularity = sources->variations.data[p].popularity;
            for (size_t e = product->edits.data[i].first; e < product->edits.data[i].end; e++) {
                source.edits = sources->variations.data[e].edits;
                TRY(add_combinations(sources, product->node, source, product->values));
            }
        }
    }
    return STATUS_OK;
}

static Status add_alphabet(Sources *sources, const Product *product, uint64_t A) {
    Node popularity = node_member(product->node, "popularity");
    size_t first = sources->variations.count;
    TRY(variations_read_popularity(&sources->variations, &popularity, A));
    ARRAY_FOR_EACH(B, &product->B) {
        for (size_t law = 0; law < product->laws.data->end - product->laws.data->first; law++) {
            Source source = {A, *B, .kind = product->kind};
            TRY(add_variations(sources, product, source, law,
                               (Slice){first, sources->variations.count}));
        }
    }
    return STATUS_OK;
}

static Status read_product(Sources *sources, const Node *node) {
    Status status = STATUS_OK;
    Product product = {.node = node};
    TRY_OUT(read_lists(sources, &product));
    ARRAY_FOR_EACH(A, &product.A) {
        TRY_OUT(add_alphabet(sources, &product, *A));
    }
out:
    free(product.A.data);
    free(product.B.data);
    free(product.aligns.data);
    free(product.laws.data);
    free(product.edits.data);
    for (size_t i = 0; i < SOURCE_MOST_VALUES; i++) {
        free(product.values[i].data);
    }
    return status;
}

Status sources_read(Sources *sources, const Node *node) {
    size_t index = 0;
    TRY(node_check_filled(node));
    for (Node item = node_first(node); item.json != NULL; node_next(node, &item, &index)) {
        TRY(read_product(sources, &item));
    }
    return STATUS_OK;
}

void sources_free(Sources *sources) {
    for (size_t i = 0; i < sources->laws.count; i++) {
        law_free(&sources->laws.data[i]);
    }
    free(sources->laws.data);
    variations_free(&sources->variations);
    free(sources->data);
    *sources = (Sources){0};
}
