/* The paper's explicit formulas, named by their LaTeX labels, in bits. None checks its conditions:
 * bounds/theorems.h does. */
#ifndef BOUNDS_EQUATIONS_H
#define BOUNDS_EQUATIONS_H

#include "bounds/facts.h"

/* Lower bounds on R*. The first two need constant L; eq:fixed_lower6 has Jensen's inequality
 * applied. The last two can be negative. */
double eq_fixed_lower6(const Facts *f);
double eq_fixed_lower7(const Facts *f);
double eq_variable_lower7(const Facts *f);
double eq_variable_lower8(const Facts *f);

/* Upper bounds on the excess R - R*. */
double eq_fixed_excess(const Facts *f); /* the end of Appendix A */
double eq_variable1(const Facts *f, double M);
double eq_variable_upper12_alt(const Facts *f, double M);
double eq_mult_upper5(const Facts *f, double M);
double eq_mult_upper6(const Facts *f); /* 6a or 6b, whichever the proof uses */

/* What Theorems 1 and 2 simplify the excess to, "for B large enough". */
double theorem1_excess(const Facts *f);
double theorem2_excess(const Facts *f);

/* Upper bounds on single terms. */
double eq_variable_upper8(const Facts *f, double M);      /* E(C), in chunks */
double eq_variable_upper11(const Facts *f, double M);     /* new boundary chunks */
double eq_variable_upper11_alt(const Facts *f, double M); /* the same, for B > A^2 */
double eq_mult_upper4(const Facts *f, double M);          /* duplicate interior chunks */

bool eq_mult_mcond(const Facts *f, double M);

/* The anchor lengths that the proofs choose, raised to 1 where they are smaller. */
uint64_t theorem2_anchor(const Facts *f);
uint64_t theorem3_anchor(const Facts *f);
uint64_t appendix_d_anchor(const Facts *f);

#endif
