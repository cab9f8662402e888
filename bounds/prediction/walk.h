/* The walk that the phase of fixed-length cuts takes from block to block, where the lengths differ
 * little from a multiple of D (docs/prediction.md). Distances are in steps between phases. */
#ifndef BOUNDS_PREDICTION_WALK_H
#define BOUNDS_PREDICTION_WALK_H

#include <stdbool.h>

enum { WALK_DISTANCES = 13 };

typedef struct {
    double phases;          /* how many there are */
    double drift, variance; /* of one move */
    double A;               /* the mean move of one alphabet differs from the law's */
    bool by_neighbours;     /* no move is longer than one step, and most are none */
} Walk;

/* For each distance from 0 on: by how much the chance to be there after `moves`, on a given side,
 * exceeds that of even phases. Both sides are averaged. */
void walk_excess(const Walk *walk, double moves, double excess[WALK_DISTANCES]);

#endif
