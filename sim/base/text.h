/* Small texts for people, and users' text made safe for other languages. */
#ifndef SIM_BASE_TEXT_H
#define SIM_BASE_TEXT_H

#include <stddef.h>
#include <stdio.h>

/* Returned by value, so it can stand in an argument list. Longer text is cut short. */
typedef struct {
    char text[512];
} Text;

__attribute__((format(printf, 1, 2))) Text text_format(const char *format, ...);

__attribute__((format(printf, 2, 3))) void text_append(Text *text, const char *format, ...);

/* The shortest decimal that reads back as this finite value. */
Text text_exact(double value);

/* "1.5 GiB" */
Text text_bytes(double bytes);

/* "45 s", "12 min" */
Text text_seconds(double seconds);

/* "-" for NAN. A ratio near 1 gets enough decimals to show how far from 1 it is. */
Text text_ratio(double ratio);

/* The start of what a user typed, cut at a whole character, with control characters as '?'. */
Text text_excerpt(const char *typed);

/* "; did you mean 'x'?" for the name nearest to `typed`, or else "; expected a, b or c". */
Text text_suggestion(const char *typed, const char *const *names, size_t count);

/* The size of the valid UTF-8 character at `text`, or 0 for a NUL or anything invalid. */
size_t text_character_size(const char *text);

/* Replaces each byte that is not part of valid UTF-8 with '?'. */
void text_mend(char *text);

/* The line of `text` that holds byte `offset`, counting from 1. */
size_t text_line(const char *text, size_t offset);

/* A line on standard error, after the program's name. */
__attribute__((format(printf, 1, 2))) void notice(const char *format, ...);

/* Each writes `text` so that the language reads it as plain text. */
void quote_html(const char *text, FILE *stream);
void quote_csv(const char *text, FILE *stream);
void quote_shell(const char *text, FILE *stream);

/* Writes plain `text` between two pieces of HTML, or nothing if it is empty. */
void quote_element(const char *open, const char *text, const char *close, FILE *stream);

#endif
