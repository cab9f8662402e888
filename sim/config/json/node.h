/* Typed reading of a parsed config. Every refusal names the file, the line and the key. */
#ifndef SIM_CONFIG_JSON_NODE_H
#define SIM_CONFIG_JSON_NODE_H

#include "model/parameter.h"
#include "sim/base/text.h"

#include <cJSON.h>

/* In place of its line, for a node that is not from the file. */
#define NODE_NO_LINE 0
#define NODE_LINE_OF_FLAG(letter) (-(letter))

typedef struct {
    const cJSON *json; /* from syntax_parse; NULL for a member that is absent */
    const char *file;
    Text place; /* "source.length[1].min" */
    Error *error;
} Node;

/* A range, both ends included: in steps of `step` or, if `factor` is not 0, by that factor. */
typedef struct {
    uint64_t from, to, step;
    double factor;
} Range;

#define NODE_REFUSE(node, ...)                                                                     \
    (node_describe(node, text_format(__VA_ARGS__).text), (Status)STATUS_BAD_INPUT)

static inline bool node_is_from_flag(const Node *node) {
    return node->json->valueint < NODE_NO_LINE;
}

void node_describe(const Node *node, const char *cause);

/* Checks for an object with only these keys, each at most once, and the first `required` of them
 * present. Letter case and spaces around a key do not matter. */
Status node_check_keys(const Node *node, const char *const *keys, size_t count, size_t required);

Node node_member(const Node *node, const char *key);

/* Visits the elements of a list; anything else counts as a list of itself alone:
 * for (Node item = node_first(&list); item.json != NULL; node_next(&list, &item, &index)) */
Node node_first(const Node *list);
void node_next(const Node *list, Node *item, size_t *index);

/* Refuses an empty list. */
Status node_check_filled(const Node *list);

/* A number may be in quotes. Each of these leaves its result alone if the node is absent. */
Status node_count(const Node *node, uint64_t least, uint64_t most, uint64_t *value);
Status node_parameter(const Node *node, const Parameter *parameter,
                      uint64_t *value); /* in its unit */
Status node_real(const Node *node, double *value);
Status node_name(const Node *node, const char *const *names, size_t count, size_t *index);
Status node_text(const Node *node, char **copy); /* the caller frees it */

/* A weight, which is not negative, and the check of the `total` of a list of them. */
Status node_weight(const Node *node, double *value);
Status node_check_total(const Node *list, double total);

/* The members of a range. At most one of the last two is present. */
typedef struct {
    Node from, to, step, factor;
} RangeNodes;

Status node_range(const Node *node, RangeNodes *range);

/* Refuses what number_is_miswritten_range finds. */
Status node_check_range_notation(const Node *node, bool of_lengths);

/* Whether `typed` is `name`, apart from letter case and spaces around it. */
bool name_matches(const char *typed, const char *name);

/* Appends a value of the parameter, or a range of them. `values` never grows past `limit`. */
Status node_counts(const Node *node, const Parameter *parameter, size_t limit, Numbers *values);

/* The same for each item of a list. */
Status node_list_counts(const Node *list, const Parameter *parameter, size_t limit,
                        Numbers *values);

/* Appends the range's values, rounded and each once. STATUS_BAD_INPUT, with a cause, if it is
 * malformed or `values` would grow past `limit`. */
Status range_expand(Range range, size_t limit, Numbers *values, Text *cause);

#endif
