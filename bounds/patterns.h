/* Counts and chances of patterns in fair bits. */
#ifndef BOUNDS_PATTERNS_H
#define BOUNDS_PATTERNS_H

#include <stdint.h>

/* Appendix B's sum over d | L of mu(d) 2^(L/d): the strings of 1 <= L <= 62 bits whose circular
 * shifts all differ. */
uint64_t patterns_aperiodic(unsigned L);

/* log P(`length` fair bits hold no 10^M), for 1 <= M <= 62. Time is linear in `length`. */
double patterns_log_no_anchor(uint64_t length, unsigned M);

#endif
