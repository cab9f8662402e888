/* The parts of drawing a trial that only sources with popularity or edits have. */
#ifndef MODEL_VARIATIONS_H
#define MODEL_VARIATIONS_H

#include "model/source.h"

/* Sets the blocks and `distinct`, and `*choices` to the information in the ranks that were drawn.
 */
Status trial_draw_popular(Trial *trial, Random *random, const atomic_bool *stop, double *choices);

/* Sets `edited_lengths`, and `*information` to that in the splices plus the entropy of the sequence
 * given them, for symbols drawn with replacement (docs/bounds.md). */
Status trial_measure_edits(Trial *trial, const atomic_bool *stop, double *information);

/* The bytes that those two and trial_block take, by estimate. */
double source_variation_memory(const Source *source);

#endif
