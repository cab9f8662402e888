/* What index.html and verify.html share. They need no script and no other file but the figures. */
#ifndef SIM_PLOT_PAGES_HTML_H
#define SIM_PLOT_PAGES_HTML_H

#include "sim/base/text.h"

#define AUDIT_PAGE "verify.html"

#define PAPER_HTML                                                                                 \
    "U. Niesen, <i>An Information-Theoretic Analysis of Deduplication</i> (arXiv:1701.04451)"

/* Everything up to and with the main heading. */
void html_start(const char *title, FILE *stream);
void html_end(FILE *stream);

/* Like quote_element, but it sets formulas as mathematics, and says what the paper's labels stand
 * for. */
void html_prose(const char *open, const char *text, const char *close, FILE *stream);

/* The same, but each of the user's `names` stays as it is wherever it stands as a word. */
void html_prose_with_names(const char *text, const char *const *names, size_t count, FILE *stream);

#endif
