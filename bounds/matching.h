/* The chances of error of a reader who compares strings, and takes two to match if they differ in
 * at most some number of places (docs/bounds.md, "The symbols"). */
#ifndef BOUNDS_MATCHING_H
#define BOUNDS_MATCHING_H

/* How many such numbers are tried. */
enum { MATCHING_THRESHOLDS = 32 };

/* Bounds on two chances. */
typedef struct {
    double missed; /* that a copy does not match */
    double lucky;  /* that another string does */
} Matching;

/* Of n bits, each in a copy is wrong with chance `differ` <= 1/2, and so many in another string are
 * `independent` and fair. The threshold counts from 0, which is the strictest. */
Matching matching_make(double n, double differ, double independent, int threshold);

/* A bound on the chance that a copy is missed or any of `others` fair strings matches, at the best
 * threshold. */
double matching_confusion(double n, double differ, double others);

/* Fano's bound on the doubt about one of so many `options`, if a guess is wrong with a chance of at
 * most `error`. In bits. */
double doubt_after_guess(double error, double options);

#endif
