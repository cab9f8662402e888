/* Text in figures: how wide it is, where its lines break, and how a script quotes it. */
#ifndef SIM_PLOT_LETTERING_H
#define SIM_PLOT_LETTERING_H

#include "sim/base/text.h"

/* Sizes of type, in pixels. At PIXELS_PER_INCH, the usual one is 8.5 points. */
enum {
    PIXELS_PER_INCH = 110,
    TYPE_SMALL = 12,
    TYPE_USUAL = 13,
    TYPE_PANEL = 14,
    TYPE_HEADING = 16
};

/* Of one line at that size, in pixels, erring on the wide side. */
int lettering_width(const char *text, int size);

/* Breaks text into lines of at most `width` pixels, at spaces where it can. After three lines it
 * ends with "...". */
Text lettering_wrap(const char *text, int size, int width);

/* 0 for "". */
int lettering_lines(const char *text);

/* Writes a gnuplot string that, shown `noenhanced`, is this text. What an SVG file cannot hold
 * becomes U+FFFD. */
void lettering_quote(const char *text, FILE *script);

#endif
