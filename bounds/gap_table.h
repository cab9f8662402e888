/* The chances of the gaps between the places that a block keeps, and how alike they make two places
 * of one block and the ends of two (docs/readers.md, "Reading places"). Lengths are in places. */
#ifndef BOUNDS_GAP_TABLE_H
#define BOUNDS_GAP_TABLE_H

#include "model/source.h"

/* Each array is indexed by 0..places, and counts from a place that no earlier splice deletes. */
typedef struct {
    uint32_t places;
    double *kept;   /* N: that the place so far on is kept */
    double *none;   /* G: that none of so many is */
    double *first;  /* K: that the place so far on is the first that is; 0 at `places` */
    double *length; /* that a symbol has so many places */
    double longer;  /* that it has more than `places` */
} GapTable;

/* For the source's lengths and deletions, with a splice at each place by the chance q. */
Status gap_table_init(GapTable *table, const Source *source, double q, uint32_t places);
void gap_table_free(GapTable *table);

/* Odds from 2^-32 to 2^16 have eight cells to an octave. The rest go into the first and the last.
 */
enum { JOIN_CELLS = 48 * 8 };

/* Pairs of places of a symbol, by the odds that they end one block and start the next rather than
 * follow each other in one. The odds leave out the factor p / u. */
typedef struct {
    struct JoinCell {
        double within, across; /* the sums of x, and of x times the odds */
        double least, most;    /* of the odds */
    } cells[JOIN_CELLS];
} Joins;

/* For the symbols of `shortest` to `longest` places, with odds that are too high if `upper` and
 * otherwise too low. */
void joins_init(Joins *joins, const GapTable *table, uint32_t shortest, uint32_t longest,
                bool upper);

/* The sum of mu(x, y) if the odds are multiplied by `factor`, at most or at least. In bits. */
double joins_doubt(const Joins *joins, double factor, bool upper);

#endif
