/* Logarithms and exponentials from the four operations alone, good to a few units in the last
 * place. Unlike libm's, they give the same bits everywhere, so a draw may depend on them. What a
 * seed draws is a promise: nothing here may change its output. */
#ifndef MODEL_BASE_ELEMENTARY_H
#define MODEL_BASE_ELEMENTARY_H

double elementary_log(double x);   /* x >= 0 and finite */
double elementary_log1p(double x); /* x >= -1 and finite */
double elementary_log2(double x);
double elementary_exp(double x); /* x <= 700 */
double elementary_expm1(double x);

/* h(p) in bits, for 0 <= p <= 1. */
double binary_entropy(double p);

/* 1 - (1 - p)^n, the chance of at least one success in n tries, where n > 0 if p is 1. */
double chance_of_any(double p, double n);

#endif
