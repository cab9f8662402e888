/* Results as tables, and the cells that the tables beside the plots share with them. */
#ifndef SIM_REPORT_TABLES_H
#define SIM_REPORT_TABLES_H

#include "sim/results/curve.h"

/* For the terminal: each setting's measured ratio, its bound and the verdict or, for files, the
 * best setting of each scheme. */
void table_print(const Results *results, FILE *stream);

/* results.csv: a row for each point and setting. */
Status table_write_csv(const Results *results, const char *folder, Error *error);

/* "M = 10 (theorem)" */
Text table_setting(const ResultRow *row);

/* "M = 4", or "D = 4096 bits (512 B)" */
Text table_setting_in_bytes(const ResultRow *row);

/* "notes.txt, 2.1 KiB", then `between`, then ", anchor gear" if that bears on any row. */
Text table_files(const Results *results, const char *between);

/* What to know of the lowest row of a curve: "a smaller M may do better", "it cannot be told
 * apart from M = 9", or "". */
Text table_caveat(const ResultRow *lowest, const ResultPoint *point);

/* "best" or, if the best may lie beyond it, "lowest tried". */
const char *table_rank(const ResultRow *lowest, const ResultPoint *point);

/* Over the shortest codes of files: "best setting", unless one of them is only the lowest tried. */
Text table_best_heading(const ResultPoint *point);

/* "1.1554", or "-" */
Text table_ratio(const ResultRow *row);

/* Of the ratio: "1.1552 .. 1.1556", or "-" */
Text table_interval(const ResultRow *row);

/* The predicted ratio: "1.1551", "1.1551?" if it is not reliable, or "-" */
Text table_predicted(const ResultRow *row);

/* "15.8%" of the input, or "-" if that is empty. */
Text table_share(const ResultRow *row);

#endif
