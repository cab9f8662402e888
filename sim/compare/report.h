/* A comparison as a table, as files and as figures. */
#ifndef SIM_COMPARE_REPORT_H
#define SIM_COMPARE_REPORT_H

#include "sim/compare/comparison.h"
#include "sim/plot/gallery.h"

#define COMPARISON_JSON "compare.json"
#define COMPARISON_CSV "compare.csv"

enum { COMPARISON_FORMAT = 1 };

void comparison_print(const Comparison *comparison, FILE *stream);

/* Writes COMPARISON_JSON and COMPARISON_CSV. */
Status comparison_write(const Comparison *comparison, const char *folder, Error *error);

Status comparison_plot(Gallery *gallery, const Comparison *comparison, Error *error);

/* The cells that the table shares with the tables beside the plots. */
typedef struct {
    Text setting;          /* "multi, M = 9 (theorem)" */
    Text value;            /* R/R*, a prediction or a bound on it, or the share of the input */
    Text change, interval; /* of that value; the interval is rounded outwards */
    const char *basis;
} EntryCells;

EntryCells entry_cells(const Entry *entry);

#endif
