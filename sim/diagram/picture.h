/* Lays a diagram out as shapes, for plots/diagram/strips.gp to draw. */
#ifndef SIM_DIAGRAM_PICTURE_H
#define SIM_DIAGRAM_PICTURE_H

#include "sim/diagram/diagram.h"

/* Longer strips wrap. */
enum { PICTURE_LINE_BITS = 50 };

Status picture_draw(const Diagram *diagram, Gallery *gallery, Error *error);

#endif
