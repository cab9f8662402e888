/* Chances and lengths that follow directly from a source's edits, which it must have. */
#ifndef BOUNDS_EDIT_FACTS_H
#define BOUNDS_EDIT_FACTS_H

#include "model/source.h"

/* The share of the splices that neither insert nor delete. */
double null_splice_share(const Edits *edits);

/* The chance that a place has any other splice. */
double active_splice_chance(const Edits *edits);

/* The chance that a block loses the first place of its symbol. If that is 1, it loses all. */
double first_place_lost(const Edits *edits);

/* The chance of a flip for a reader who inverts the sequence if that makes it less. */
double reader_flip_chance(const Edits *edits);

/* The places that a block is expected to insert. */
double inserted_places(const Source *source);

/* The most places that a block can have. */
double longest_block_places(const Source *source);

#endif
