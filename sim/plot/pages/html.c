#include "sim/plot/pages/html.h"

#include "sim/base/embedded.h"
#include "sim/plot/pages/formula.h"
#include "sim/plot/pages/paper_labels.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdlib.h>

void html_start(const char *title, FILE *stream) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
          stream);
    quote_element("<title>", title, "</title>\n", stream);
    fprintf(stream, "<style>\n%s</style>\n</head>\n<body>\n", embedded_text("plots/pages.css"));
    quote_element("<h1>", title, "</h1>\n", stream);
}

void html_end(FILE *stream) {
    fputs("</body>\n</html>\n", stream);
}

static void write_label(const PaperLabel *label, FILE *stream) {
    bool of_figure = *label->meaning == '\0';
    html_prose("", of_figure ? label->place : label->meaning, "", stream);
    fprintf(stream, " <cite>[%s%s<code>%s</code>]</cite>", of_figure ? "" : label->place,
            of_figure ? "" : ", ", label->label);
}

/* Returns how many bytes of the text it has written. */
static size_t write_next(const char *text, const char *at, FILE *stream) {
    const PaperLabel *label = paper_label_at(at);
    size_t formula = formula_size(text, at);
    if (label != NULL) {
        write_label(label, stream);
        return strlen(label->label);
    }
    if (formula > 0) {
        return formula_write(at, formula, stream);
    }
    if ((at[0] == '<' || at[0] == '>') && at[1] == '=') {
        fputs(at[0] == '<' ? "≤" : "≥", stream);
        return 2;
    }
    quote_html((char[]){*at, '\0'}, stream);
    return 1;
}

void html_prose(const char *open, const char *text, const char *close, FILE *stream) {
    if (*text != '\0') {
        fputs(open, stream);
        for (const char *at = text; *at != '\0';) {
            at += write_next(text, at, stream);
        }
        fputs(close, stream);
    }
}

/* The longest of the names that is a word of the text from `at` on, or "". */
static const char *name_at(const char *text, const char *at, const char *const *names,
                           size_t count) {
    const char *found = "";
    for (size_t i = 0; i < count && (at == text || !isalnum((unsigned char)at[-1])); i++) {
        size_t size = strlen(names[i]);
        if (size > strlen(found) && strncmp(at, names[i], size) == 0 &&
            !isalnum((unsigned char)at[size])) {
            found = names[i];
        }
    }
    return found;
}

void html_prose_with_names(const char *text, const char *const *names, size_t count, FILE *stream) {
    for (const char *start = text, *end = text; *start != '\0'; start = end) {
        const char *name = "";
        while (*end != '\0' && *(name = name_at(text, end, names, count)) == '\0') {
            end++;
        }
        char *before = strndup(start, (size_t)(end - start));
        if (before == NULL) {
            quote_html(start, stream);
            return;
        }
        html_prose("", before, "", stream);
        free(before);
        quote_html(name, stream);
        end += strlen(name);
    }
}
