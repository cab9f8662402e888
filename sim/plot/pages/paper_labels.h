/* The LaTeX labels by which our texts cite the paper, and what a reader of its PDF knows them as.
 */
#ifndef SIM_PLOT_PAGES_PAPER_LABELS_H
#define SIM_PLOT_PAGES_PAPER_LABELS_H

typedef struct {
    const char *label;   /* "eq:variable1" */
    const char *place;   /* in the PDF */
    const char *meaning; /* a noun phrase; "" for a figure */
} PaperLabel;

/* The one that the text starts with, or NULL. */
const PaperLabel *paper_label_at(const char *text);

#endif
