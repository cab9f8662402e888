#include "sim/plot/lettering.h"

#include "model/base/array.h"

#include <math.h>
#include <string.h>

enum { MOST_LINES = 3 };

/* Classes of Liberation Sans's widths, as shares of the type's size. */
static double character_width(const char *at) {
    if (text_character_size(at) != 1) {
        return text_character_size(at) == 2 ? 0.7 : 1;
    }
    if (strchr(" !',./:;I[\\]fijlt|", *at) != NULL) {
        return 0.28;
    }
    if (strchr("\"()*-`r{}", *at) != NULL) {
        return 0.36;
    }
    return strchr("%@MWm", *at) != NULL                              ? 0.9
           : strchr("&w", *at) != NULL || (*at >= 'A' && *at <= 'Z') ? 0.72
                                                                     : 0.56;
}

static size_t character_size(const char *at) {
    return max_u64(text_character_size(at), 1);
}

int lettering_width(const char *text, int size) {
    double width = 0;
    for (; *text != '\0'; text += character_size(text)) {
        width += size * character_width(text);
    }
    return (int)ceil(width);
}

/* The bytes of `text` that go on its first line. */
static size_t first_line_size(const char *text, int size, int width) {
    size_t bytes = 0, last_space = 0;
    for (double used = 0; text[bytes] != '\0' && text[bytes] != '\n';) {
        last_space = text[bytes] == ' ' ? bytes : last_space;
        used += size * character_width(text + bytes);
        if (bytes > 0 && (used > width || bytes > sizeof(Text) / MOST_LINES - 10)) {
            return last_space > 0 ? last_space : bytes;
        }
        bytes += character_size(text + bytes);
    }
    return bytes;
}

Text lettering_wrap(const char *text, int size, int width) {
    Text lines = {""};
    for (int line = 0; line < MOST_LINES && *text != '\0'; line++) {
        size_t bytes = first_line_size(text, size, width);
        text_append(&lines, "%s%.*s", line > 0 ? "\n" : "", (int)bytes, text);
        text += bytes + (text[bytes] == ' ' || text[bytes] == '\n');
    }
    text_append(&lines, "%s", *text != '\0' ? "..." : "");
    return lines;
}

int lettering_lines(const char *text) {
    return *text != '\0' ? (int)text_line(text, strlen(text)) : 0;
}

static bool starts(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* Within double quotes only a quote, a backslash and a backtick, which runs a command, are not
 * plain. They go in octal, and so does a digit that could extend such an escape. */
void lettering_quote(const char *text, FILE *script) {
    bool after_escape = false;
    fputc('"', script);
    for (const char *at = text; *at != '\0'; at += character_size(at)) {
        /* gnuplot copies "]]>" and "&#x" into an SVG as they are. An invisible U+2060 parts them.
         */
        if ((at - text >= 2 && starts(at - 2, "]]>")) || (at > text && starts(at - 1, "&#x"))) {
            fputs("\\342\\201\\240", script);
        }
        after_escape = strchr("\"\\`", *at) != NULL || (after_escape && *at >= '0' && *at <= '9');
        if (after_escape) {
            fprintf(script, "\\%03o", (unsigned char)*at);
        } else if ((unsigned char)*at < ' ' || *at == '\x7f') {
            fputs(*at == '\n' ? "\\n" : " ", script);
        } else if (text_character_size(at) == 0 || starts(at, "\xef\xbf\xbe") ||
                   starts(at, "\xef\xbf\xbf")) {
            fputs("\xef\xbf\xbd", script);
        } else {
            fwrite(at, 1, character_size(at), script);
        }
    }
    fputc('"', script);
}
