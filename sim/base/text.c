#include "sim/base/text.h"

#include "model/base/array.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { LONGEST_NAME = 64 };

Text text_format(const char *format, ...) {
    Text text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.text, sizeof text.text, format, arguments);
    va_end(arguments);
    return text;
}

void text_append(Text *text, const char *format, ...) {
    size_t used = strlen(text->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text->text + used, sizeof text->text - used, format, arguments);
    va_end(arguments);
}

Text text_exact(double value) {
    for (int digits = 15;; digits++) {
        Text text = text_format("%.*g", digits, value);
        if (digits == 17 || strtod(text.text, NULL) == value) {
            return text;
        }
    }
}

Text text_bytes(double bytes) {
    const char *units[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    size_t unit = 0;
    for (; bytes >= 1000 && unit + 1 < COUNT_OF(units); unit++) {
        bytes /= 1024;
    }
    return text_format("%.*f %s", unit > 0 && bytes < 100, bytes, units[unit]);
}

Text text_seconds(double seconds) {
    if (seconds < 100) {
        return seconds < 1 ? text_format("under 1 s") : text_format("%.0f s", seconds);
    }
    if (seconds < 100 * 60) {
        return text_format("%.0f min", seconds / 60);
    }
    return seconds < 48 * 3600 ? text_format("%.1f h", seconds / 3600)
                               : text_format("%.0f days", seconds / 86400);
}

Text text_ratio(double ratio) {
    if (!isfinite(ratio)) {
        return text_format("-");
    }
    if (ratio >= 100) {
        return text_format(ratio < 1e6 ? "%.1f" : "%.3g", ratio);
    }
    double decimals = ratio == 1 ? 0 : 2 - floor(log10(fabs(ratio - 1)));
    return text_format("%.*f", (int)fmin(9, fmax(ratio < 10 ? 4 : 3, decimals)), ratio);
}

Text text_excerpt(const char *typed) {
    size_t length = strnlen(typed, LONGEST_NAME);
    while (length > 0 && (typed[length] & 0xc0) == 0x80) {
        length--;
    }
    Text text = text_format("%.*s%s", (int)length, typed, typed[length] != '\0' ? "..." : "");
    for (size_t i = 0; i < length; i++) {
        text.text[i] = (char)(iscntrl((unsigned char)text.text[i]) ? '?' : text.text[i]);
    }
    return text;
}

/* Insertions, deletions, changes and swaps of neighbours. */
static size_t slips_between(const char *a, const char *b) {
    size_t rows = strnlen(a, LONGEST_NAME), columns = strnlen(b, LONGEST_NAME);
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            size_t differs = tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                min_u64(min_u64(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differs);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                cost[i][j] = min_u64(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][columns];
}

/* The name within a few slips of `typed`, ignoring case, or NULL. */
static const char *text_nearest(const char *typed, const char *const *names, size_t count) {
    const char *nearest = NULL;
    size_t allowed = 1 + strlen(typed) / 4;
    for (size_t i = 0; i < count; i++) {
        size_t slips = slips_between(typed, names[i]);
        if (slips <= allowed && (slips < strlen(names[i]) || count == 1)) {
            nearest = names[i];
            allowed = slips - (slips > 0);
        }
    }
    return nearest;
}

Text text_suggestion(const char *typed, const char *const *names, size_t count) {
    const char *nearest = text_nearest(typed, names, count);
    if (nearest != NULL) {
        return text_format("; did you mean '%s'?", nearest);
    }
    Text text = {""};
    for (size_t i = 0; i < count; i++) {
        text_append(&text, "%s%s",
                    i == 0          ? "; expected "
                    : i + 1 < count ? ", "
                                    : " or ",
                    names[i]);
    }
    return text;
}

size_t text_character_size(const char *text) {
    unsigned lead = (unsigned char)text[0];
    if (lead < 0xc2 || lead > 0xf4) {
        return lead > 0 && lead < 0x80;
    }
    size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    unsigned point = lead & 0x7fU >> size;
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xc0) != 0x80) {
            return 0;
        }
        point = point << 6 | (text[i] & 0x3f);
    }
    bool overlong = point < (size == 4 ? 0x10000U : size == 3 ? 0x800U : 0x80U);
    return overlong || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff) ? 0 : size;
}

void text_mend(char *text) {
    for (char *at = text; *at != '\0'; at += text_character_size(at)) {
        *at = (char)(text_character_size(at) > 0 ? *at : '?');
    }
}

size_t text_line(const char *text, size_t offset) {
    size_t line = 1;
    for (size_t i = 0; i < offset; i++) {
        line += text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n');
    }
    return line;
}

void notice(const char *format, ...) {
    char line[4096];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    fflush(stdout);
    fprintf(stderr, "%s: %s\n", program_invocation_short_name, line);
}

void quote_html(const char *text, FILE *stream) {
    for (; *text != '\0'; text++) {
        if (strchr("<>&\"'", *text) != NULL) {
            fprintf(stream, "&#%d;", *text);
        } else {
            fputc(*text, stream);
        }
    }
}

void quote_element(const char *open, const char *text, const char *close, FILE *stream) {
    if (*text != '\0') {
        fputs(open, stream);
        quote_html(text, stream);
        fputs(close, stream);
    }
}

/* A leading apostrophe keeps spreadsheets from taking the text for a formula. */
void quote_csv(const char *text, FILE *stream) {
    fputs(*text != '\0' && strchr("=+-@\t\r", *text) != NULL ? "\"'" : "\"", stream);
    for (; *text != '\0'; text++) {
        if (*text == '"') {
            fputc('"', stream);
        }
        fputc(*text, stream);
    }
    fputc('"', stream);
}

void quote_shell(const char *text, FILE *stream) {
    bool plain = *text != '\0';
    for (const char *at = text; *at != '\0'; at++) {
        plain = plain && (isalnum((unsigned char)*at) || strchr("./_-:,=+", *at) != NULL);
    }
    fputs(plain ? "" : "'", stream);
    for (size_t size = 0; *text != '\0'; text += max_u64(size, 1)) {
        size = text_character_size(text);
        if (size == 0) { /* so that the line is UTF-8, and can be kept in JSON */
            fprintf(stream, "'$'\\x%02x''", (unsigned char)*text);
        } else if (*text == '\'') {
            fputs("'\\''", stream);
        } else {
            fwrite(text, 1, size, stream);
        }
    }
    fputs(plain ? "" : "'", stream);
}
