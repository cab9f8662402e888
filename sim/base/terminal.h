/* Lines and tables that fit the reader's terminal. */
#ifndef SIM_BASE_TERMINAL_H
#define SIM_BASE_TERMINAL_H

#include "sim/base/text.h"

#include <stdbool.h>

enum { TERMINAL_MOST_COLUMNS = 16 };

/* $COLUMNS, or else the width of the terminal that `stream` is, but at least 40. Without either,
 * and for a stream in memory, 80. */
size_t terminal_width(FILE *stream);

/* Ends a line that already has `used` columns with `text`. What does not fit goes on further lines,
 * after `indent` spaces. */
void terminal_wrap(const char *text, size_t used, size_t indent, FILE *stream);

/* A whole line, without its newline. Further lines are indented by two more than the first. */
__attribute__((format(printf, 2, 3))) void terminal_line(FILE *stream, const char *format, ...);

typedef struct {
    const char *heading; /* NULL leaves the column out */
    bool flush_right;
    bool wraps;       /* a cell may take several lines */
    bool names_row;   /* it wraps, and stands in every part */
    bool starts_part; /* the best place to split the table */
} TerminalColumn;

typedef struct {
    const TerminalColumn *columns;
    size_t column_count, row_count;
    /* Sets a cell for each column, "-" where there is no value. False leaves the row out. It is
     * called several times for each row. */
    bool (*fill)(const void *context, size_t row, Text *cells);
    const void *context;
} TerminalTable;

/* A table that is too wide loses the columns that have no value. If that is not enough, its cells
 * wrap, or it comes in parts, one below the other. */
void terminal_table(const TerminalTable *table, FILE *stream);

#endif
