/* A bracket on the entropy of a source with popularity or edits (docs/bounds.md). */
#ifndef BOUNDS_VARIED_ENTROPY_H
#define BOUNDS_VARIED_ENTROPY_H

#include "bounds/entropy.h"

/* `*entropy` holds H(S), and above that the mean information of a trial less `*surplus`, which is 0
 * without splices. `facts` are the source's. */
Status varied_entropy_bracket(const Source *source, const Facts *facts, Bracket *entropy,
                              double *surplus);

/* Whether every place of every symbol is deleted, so that S has inserted bits alone. If so,
 * `*entropy` is set to hold H(S), but says nothing of a trial's information. */
bool entropy_without_copies(const Source *source, Bracket *entropy);

#endif
