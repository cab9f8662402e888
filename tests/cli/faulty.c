/* The linker sends the program's calls of two functions here. FAULT, in the environment, names the
 * one that goes wrong. */
#include "bounds/theorems.h"
#include "schemes/engines/blocks/names/name.h"

#include <string.h>

__typeof__(theorem_bounds) real_bounds __asm__("__real_theorem_bounds");
__typeof__(theorem_bounds) faulty_bounds __asm__("__wrap_theorem_bounds");
__typeof__(name_split_risk) real_risk __asm__("__real_name_split_risk");
__typeof__(name_split_risk) faulty_risk __asm__("__wrap_name_split_risk");

static bool fault_is(const char *name) {
    const char *fault = getenv("FAULT");
    return fault != NULL && strcmp(fault, name) == 0;
}

/* The theorem claims that the scheme is optimal. */
size_t faulty_bounds(const Theorem *theorem, const Facts *facts, uint64_t parameter,
                     Bound bounds[BOUNDS_MOST]) {
    size_t count = real_bounds(theorem, facts, parameter, bounds);
    if (fault_is("theorem") && bounds[0].state == BOUND_APPLIES) {
        bounds[0].value = 1;
    }
    return count;
}

/* As if the alphabet were too large for the promised chance of a wrong count. */
double faulty_risk(const Source *source, const Setting *setting, uint32_t short_bits) {
    return real_risk(source, setting, short_bits) * (fault_is("risk") ? 8 : 1);
}
