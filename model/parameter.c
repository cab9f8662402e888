#include "model/parameter.h"

#include <inttypes.h>

Status parameter_check(const Parameter *parameter, uint64_t value, Error *cause) {
    if (value < parameter->least || value > parameter->most) {
        return FAIL(cause, STATUS_BAD_INPUT, "%s = %" PRIu64 " is outside %" PRIu64 "..%" PRIu64,
                    parameter->name, value, parameter->least, parameter->most);
    }
    if (parameter->unit == UNIT_WHOLE_BYTES && value % 8 != 0) {
        return FAIL(cause, STATUS_BAD_INPUT, "%s = %" PRIu64 " bits are not whole bytes",
                    parameter->name, value);
    }
    return STATUS_OK;
}
