/* A bracket on the entropy of a source with popularity or edits (docs/bounds.md). */
#ifndef BOUNDS_VARIED_ENTROPY_H
#define BOUNDS_VARIED_ENTROPY_H

#include "bounds/entropy.h"

/* `*entropy` holds H(S), and above that the mean information of a trial less `*surplus`, which is 0
 * without splices. `facts` are the source's. */
Status varied_entropy_bracket(const Source *source, const Facts *facts, Bracket *entropy,
                              double *surplus);

/* Where nearly all is deleted, it can be shorter to say what each place of S copies than to give
 * all the blocks. If so, this lowers the upper end of the source's `*entropy` and returns true. The
 * bracket then says nothing of a trial's information. */
bool entropy_narrow_by_labels(const Source *source, Bracket *entropy);

#endif
