#include "sim/base/terminal.h"

#include "model/base/array.h"

#include <locale.h>
#include <stdarg.h>
#include <string.h>
#include <sys/ioctl.h>
#include <wchar.h>

enum { USUAL_WIDTH = 80, LEAST_WIDTH = 40, MOST_WIDTH = 10000 };

/* The spaces before each column, and the width to which a column that wraps may shrink. */
enum { GAP = 2, NARROWEST_WRAP = 16 };

size_t terminal_width(FILE *stream) {
    const char *variable = fileno(stream) >= 0 ? getenv("COLUMNS") : NULL;
    long width = variable != NULL ? strtol(variable, NULL, 10) : 0;
    struct winsize size;
    if (width <= 0 && ioctl(fileno(stream), TIOCGWINSZ, &size) == 0) {
        width = size.ws_col;
    }
    return width <= 0 ? USUAL_WIDTH : min_u64(max_u64((size_t)width, LEAST_WIDTH), MOST_WIDTH);
}

/* The program runs in the C locale, which knows no wide or combining character. */
static size_t character_width(const char *text, size_t size) {
    locale_t utf8 = size > 1 ? newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0) : (locale_t)0;
    if (utf8 == (locale_t)0) {
        return 1;
    }
    locale_t earlier = uselocale(utf8);
    wchar_t character = L' ';
    (void)mbrtowc(&character, text, size, &(mbstate_t){0});
    int width = wcwidth(character);
    uselocale(earlier);
    freelocale(utf8);
    return width < 0 ? 1 : (size_t)width;
}

/* The start of a text. */
typedef struct {
    size_t size, width;
} Piece;

/* What goes on the first line of `room` columns: whole words, or else at least one character.
 * "M = 4" counts as one word. */
static Piece first_line(const char *text, size_t room) {
    Piece line = {0}, words = {0};
    for (const char *at = text; strchr("\r\n", *at) == NULL; at = text + line.size) {
        size_t size = max_u64(text_character_size(at), 1), width = character_width(at, size);
        if (*at == ' ' && at > text && at[-1] != '=' && at[1] != '=') {
            words = line;
        }
        if (line.width + width > room && at > text) {
            return words.size > 0 ? words : line;
        }
        line = (Piece){line.size + size, line.width + width};
    }
    return line;
}

static const char *after(const char *text, Piece line) {
    text += line.size + strspn(text + line.size, " ");
    text += *text == '\r';
    return text + (*text == '\n');
}

/* A tab would be wider than it was counted. */
static void print_piece(const char *text, Piece piece, FILE *stream) {
    for (size_t i = 0; i < piece.size; i++) {
        fputc(text[i] == '\t' ? ' ' : text[i], stream);
    }
}

void terminal_wrap(const char *text, size_t used, size_t indent, FILE *stream) {
    size_t width = terminal_width(stream);
    do {
        Piece line = first_line(text, width - min_u64(used, width));
        print_piece(text, line, stream);
        text = after(text, line);
        fprintf(stream, "\n%*s", *text != '\0' ? (int)indent : 0, "");
        used = indent;
    } while (*text != '\0');
}

void terminal_line(FILE *stream, const char *format, ...) {
    char text[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    size_t indent = strspn(text, " ");
    fprintf(stream, "%*s", (int)indent, "");
    terminal_wrap(text + indent, indent, indent + GAP, stream);
}

/* A bit for each column. */
typedef unsigned ColumnSet;

typedef struct {
    const TerminalTable *table;
    size_t room; /* the terminal's width */
    size_t widest[TERMINAL_MOST_COLUMNS], least[TERMINAL_MOST_COLUMNS];
    ColumnSet shown, names, filled;
} Measures;

static ColumnSet filled_among(const Text *cells, size_t count) {
    ColumnSet filled = 0;
    for (size_t i = 0; i < count; i++) {
        filled |= *cells[i].text != '\0' && strcmp(cells[i].text, "-") != 0 ? 1U << i : 0;
    }
    return filled;
}

static Measures measure(const TerminalTable *table, FILE *stream) {
    Measures measures = {.table = table, .room = terminal_width(stream)};
    Text cells[TERMINAL_MOST_COLUMNS];
    for (size_t row = 0; row < table->row_count; row++) {
        if (table->fill(table->context, row, cells)) {
            measures.filled |= filled_among(cells, table->column_count);
            for (size_t i = 0; i < table->column_count; i++) {
                measures.widest[i] =
                    max_u64(measures.widest[i], first_line(cells[i].text, SIZE_MAX).width);
            }
        }
    }
    for (size_t i = 0; i < table->column_count; i++) {
        const TerminalColumn *column = &table->columns[i];
        if (column->heading != NULL) {
            measures.shown |= 1U << i;
            measures.names |= column->names_row ? 1U << i : 0;
            measures.widest[i] =
                max_u64(measures.widest[i], first_line(column->heading, SIZE_MAX).width);
            measures.least[i] = column->wraps || column->names_row
                                    ? min_u64(measures.widest[i], NARROWEST_WRAP)
                                    : measures.widest[i];
        }
    }
    return measures;
}

static size_t total_width(const size_t *widths, ColumnSet columns) {
    size_t total = 0;
    for (size_t i = 0; i < TERMINAL_MOST_COLUMNS; i++) {
        total += columns >> i & 1 ? GAP + widths[i] : 0;
    }
    return total;
}

/* The widest column that wraps gives way first. Any column does once those are at their least. */
static void shrink(const Measures *measures, ColumnSet part, size_t *widths) {
    while (total_width(widths, part) > measures->room) {
        size_t chosen = 0, best = 0;
        for (size_t i = 0; i < TERMINAL_MOST_COLUMNS; i++) {
            size_t claim = widths[i] + (widths[i] > measures->least[i] ? MOST_WIDTH : 0);
            if ((part >> i & 1) && claim > best) {
                chosen = i;
                best = claim;
            }
        }
        widths[chosen]--;
    }
}

static void print_row(const TerminalTable *table, ColumnSet part, const size_t *widths,
                      const char **rests, FILE *stream) {
    for (bool more = true; more; fputc('\n', stream)) {
        size_t spaces = 0;
        more = false;
        for (size_t i = 0; i < table->column_count; i++) {
            if (!(part >> i & 1)) {
                continue;
            }
            Piece line = first_line(rests[i], widths[i]);
            size_t spare = widths[i] - min_u64(line.width, widths[i]);
            bool flush_right = table->columns[i].flush_right;
            spaces += GAP + (flush_right ? spare : 0);
            if (line.size > 0) {
                fprintf(stream, "%*s", (int)spaces, "");
                print_piece(rests[i], line, stream);
                spaces = 0;
            }
            spaces += flush_right ? 0 : spare;
            rests[i] = after(rests[i], line);
            more |= *rests[i] != '\0';
        }
    }
}

/* A part after the first leaves out the rows that it has no value for. */
static void print_part(const Measures *measures, ColumnSet values, bool is_first, FILE *stream) {
    const TerminalTable *table = measures->table;
    ColumnSet part = measures->names | values;
    size_t widths[TERMINAL_MOST_COLUMNS];
    const char *texts[TERMINAL_MOST_COLUMNS];
    Text cells[TERMINAL_MOST_COLUMNS];
    memcpy(widths, measures->widest, sizeof widths);
    shrink(measures, part, widths);
    for (size_t i = 0; i < table->column_count; i++) {
        texts[i] = table->columns[i].heading;
    }
    print_row(table, part, widths, texts, stream);
    for (size_t row = 0; row < table->row_count; row++) {
        if (table->fill(table->context, row, cells) &&
            (is_first || (filled_among(cells, table->column_count) & values) != 0)) {
            for (size_t i = 0; i < table->column_count; i++) {
                texts[i] = cells[i].text;
            }
            print_row(table, part, widths, texts, stream);
        }
    }
}

/* As many of the columns `left` as fit, and at least one. */
static ColumnSet next_part(const Measures *measures, ColumnSet left) {
    ColumnSet part = 0, best_split = 0;
    for (size_t i = 0; i < measures->table->column_count; i++) {
        best_split = measures->table->columns[i].starts_part ? part : best_split;
        ColumnSet wider = part | (left & 1U << i);
        if (part != 0 && total_width(measures->least, measures->names | wider) > measures->room &&
            wider != part) {
            return best_split != 0 ? best_split : part;
        }
        part = wider;
    }
    return part;
}

void terminal_table(const TerminalTable *table, FILE *stream) {
    Measures measures = measure(table, stream);
    ColumnSet left = measures.shown & ~measures.names;
    if (total_width(measures.widest, measures.shown) > measures.room) {
        left &= measures.filled;
    }
    for (bool is_first = true; is_first || left != 0; is_first = false) {
        ColumnSet part = next_part(&measures, left);
        fputs(is_first ? "" : "\n", stream);
        print_part(&measures, part, is_first, stream);
        left &= ~part;
    }
}
