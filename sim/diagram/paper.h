/* The paper's diagrams of blocks and chunks. Only the blocks are given; the rest is computed. */
#ifndef SIM_DIAGRAM_PAPER_H
#define SIM_DIAGRAM_PAPER_H

#include "sim/diagram/diagram.h"

/* In the paper's order. */
typedef enum {
    PAPER_SYNC,
    PAPER_ANCHORS,
    PAPER_OFFSET,
    PAPER_BOUNDARY,
    PAPER_DUPLICATE,
    PAPER_BOUNDARY_MULT,
    PAPER_DIAGRAMS
} PaperDiagram;

/* The L of fig:offset, whose blocks have L or L + 1 bits. */
enum { PAPER_OFFSET_L = 4 };

/* Call diagram_free whatever the status. */
Status paper_diagram(PaperDiagram which, Diagram *diagram, Error *error);

#endif
