#include "tests/support/source_optimum.h"

#include "tests/support/support.h"

Optimum source_optimum(const Source *source) {
    Facts facts = facts_of_source(source);
    Optimum optimum;
    assert_ok(optimum_init(&optimum, source, &facts));
    return optimum;
}
