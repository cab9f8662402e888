#ifndef TESTS_SUPPORT_AGREEMENT_H
#define TESTS_SUPPORT_AGREEMENT_H

#include "tests/support/support.h"

/* Checks that both engines give the same tallies, that the code really written has that length,
 * and that it decodes to the source. A failure prints the seed and the parameters. */
void check_agreement(const Source *source, uint64_t seed, const Setting *settings, size_t count,
                     unsigned threads);

#endif
