/* A named number that the user sets. Configs, flags, sweeps, the schema, help, labels and stored
 * settings all work from these descriptions. */
#ifndef MODEL_PARAMETER_H
#define MODEL_PARAMETER_H

#include "model/base/array.h"

/* Every length is a number of bits. One in UNIT_WHOLE_BYTES must be a multiple of 8. */
typedef enum { UNIT_NONE, UNIT_BITS, UNIT_WHOLE_BYTES } Unit;

/* The user must give a value, unless `preset` is in the range or `derived` is set. */
typedef struct {
    const char *name;
    const char *help; /* a phrase, as in "the chunk length" */
    Unit unit;
    uint64_t least, most;
    uint64_t preset;
    /* The default in words, if the owner works it out from other values. The value is 0 until it
     * has, so `least` must be above 0. */
    const char *derived;
} Parameter;

typedef struct {
    const Parameter *data;
    size_t count;
} ParameterList;

/* The ParameterList of an array. */
#define PARAMETERS(array)                                                                          \
    { array, COUNT_OF(array) }

static inline bool parameter_is_required(const Parameter *parameter) {
    return parameter->preset < parameter->least && parameter->derived == NULL;
}

/* STATUS_BAD_INPUT, with a cause that names the parameter, unless it can have that value. */
Status parameter_check(const Parameter *parameter, uint64_t value, Error *cause);

#endif
