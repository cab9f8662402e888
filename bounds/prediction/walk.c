#include "bounds/prediction/walk.h"

#include <math.h>

/* A walk that has made fewer than FEW_STEPS stays within a circle of MOST_MODES phases. */
enum { MOST_MODES = 64, FEW_STEPS = 8 };

static double spread(const Walk *walk, double moves) {
    return moves * (1 + moves / walk->A) * walk->variance;
}

/* The sum of the moves is about normal. Coming round the circle is left to the even share. */
static void excess_of_normal(const Walk *walk, double moves, double *excess) {
    double variance = spread(walk, moves);
    for (int distance = 0; distance < WALK_DISTANCES; distance++) {
        excess[distance] = 0;
        for (int side = -1; side <= 1 && variance > 0; side += 2) {
            double off = moves * walk->drift - side * distance;
            double density = exp(-off * off / (2 * variance)) / sqrt(2 * M_PI * variance);
            excess[distance] += fmax(fmin(density, 1) - 1 / walk->phases, 0) / 2;
        }
    }
}

/* By the Fourier modes of the circle. Alphabets differ in how many of the moves go each way. */
static void excess_of_neighbours(const Walk *walk, double moves, double *excess) {
    double modes = fmin(walk->phases, MOST_MODES);
    double moving = walk->variance + walk->drift * walk->drift;
    double drifts = moves * moves * (moving - walk->drift * walk->drift / moving) / walk->A;
    for (int distance = 0; distance < WALK_DISTANCES; distance++) {
        excess[distance] = 1 / modes - 1 / walk->phases;
    }
    for (int k = 1; 2 * k <= modes; k++) {
        double angle = 2 * M_PI * k / modes, c = cos(angle);
        double loss = moving * (1 - c), turn = walk->drift * sin(angle);
        double fading = moves * log1p(fmax(turn * turn - loss * (2 - loss), -1 + 0x1p-40)) / 2;
        double term = (2 * k == modes ? 1 : 2) / modes * exp(fading - fmax(drifts, 0) * (1 - c)) *
                      cos(moves * atan2(turn, 1 - loss));
        double before = term * c;
        for (int distance = 0; distance < WALK_DISTANCES; distance++) {
            double next = 2 * c * term - before; /* times cos(angle distance), by Chebyshev */
            excess[distance] += term;
            before = term;
            term = next;
        }
    }
}

void walk_excess(const Walk *walk, double moves, double excess[WALK_DISTANCES]) {
    if (walk->by_neighbours && (walk->phases <= MOST_MODES || spread(walk, moves) < FEW_STEPS)) {
        excess_of_neighbours(walk, moves, excess);
    } else {
        excess_of_normal(walk, moves, excess);
    }
}
