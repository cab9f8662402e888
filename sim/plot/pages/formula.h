/* Formulas in plain text, such as "B (1 + 2^-M E(L))", found within prose and set in MathML. */
#ifndef SIM_PLOT_PAGES_FORMULA_H
#define SIM_PLOT_PAGES_FORMULA_H

#include <stdio.h>

/* The bytes of the longest formula that starts at `at`, a place in `text`, or 0. Plain numbers and
 * words that only look like a symbol, as in "A block" and "Appendix C", are none. */
size_t formula_size(const char *text, const char *at);

/* Writes the formula of that size as one or more <math> elements, between which a line may break.
 * Punctuation after it goes with it, so as not to start a line. Returns the bytes used. */
size_t formula_write(const char *formula, size_t size, FILE *stream);

#endif
