#include "sim/diagram/paper.h"

#include "schemes/boundary.h"

#include <string.h>

static const char *const neighbours[] = {"Y_{b-1}", "Y_b", "Y_{b+1}"};

static Status build_sync(Diagram *diagram, Error *error) {
    enum { L = 5 };
    static const char *const names[] = {"X_1", "X_1", "X_2", "X_1", "X_2",
                                        "X_1", "X_2", "X_2", "X_1"};
    const char *const symbols[][2] = {{"11010", "00111"}, {"11010", "001110"}};
    for (size_t p = 0; p < COUNT_OF(symbols); p++) {
        const char *blocks[COUNT_OF(names)];
        for (size_t b = 0; b < COUNT_OF(names); b++) {
            blocks[b] = symbols[p][names[b][2] - '1'];
        }
        TRY(diagram_add_panel(diagram, setting_make(SCHEME_FIXED, L), blocks, COUNT_OF(blocks),
                              error));
        Panel *panel = &diagram->panels[p];
        panel->block_names = names;
        panel->title = text_format("(%c) Symbols of %zu and %zu bits: %zu of %zu chunks are new",
                                   (char)('a' + p), strlen(symbols[p][0]), strlen(symbols[p][1]),
                                   strip_distinct(&panel->strip), panel->strip.chunks.count);
    }
    return STATUS_OK;
}

/* The only blocks that the paper's text spells out (eg:anchors). */
static Status build_anchors(Diagram *diagram, Error *error) {
    const char *const blocks[] = {"100110110001", "01110010", "010011"};
    diagram->panels[0].title = text_format("Three blocks and their chunks");
    return diagram_add_panel(diagram, setting_make(SCHEME_VARIABLE, 2), blocks, COUNT_OF(blocks),
                             error);
}

static Status build_offset(Diagram *diagram, Error *error) {
    const char *x1 = "1101", *x2 = "00101";
    const char *const blocks[] = {x1, x2, x1, x2, x2, x1, x2, x1, x2};
    diagram->panels[0].shows_offsets = true;
    diagram->panels[0].title =
        text_format("Blocks of L = %zu or L + 1 = %zu bits", strlen(x1), strlen(x2));
    return diagram_add_panel(diagram, setting_make(SCHEME_FIXED, PAPER_OFFSET_L), blocks,
                             COUNT_OF(blocks), error);
}

/* Adds a panel of three blocks, whose title counts the boundary chunks of the middle one. */
static Status add_neighbourhood(Diagram *diagram, Setting setting, const char *const *blocks,
                                const char *title, Error *error) {
    size_t p = diagram->panel_count;
    TRY(diagram_add_panel(diagram, setting, blocks, COUNT_OF(neighbours), error));
    Panel *panel = &diagram->panels[p];
    size_t count = strip_count(&panel->strip, 1, CHUNK_BOUNDARY);
    panel->block_names = neighbours;
    panel->title = text_format("(%c) %s: %zu boundary %s in Y_b", (char)('a' + p), title, count,
                               count == 1 ? "chunk starts" : "chunks start");
    return STATUS_OK;
}

static Status build_boundary(Diagram *diagram, Error *error) {
    const struct {
        const char *title, *blocks[3];
    } cases[] = {
        {"No anchor at the seam", {"01001001101", "11001010011", "0100"}},
        {"An anchor across the seam", {"01001001110", "011001010011", "0100"}},
        {"An anchor ends at the seam", {"01001001100", "11001010011", "0100"}},
        {"2M - 1 zeros after the seam", {"01001001110", "00011001010011", "0100"}},
        {"2M zeros after the seam", {"01001001110", "000011001010011", "0100"}},
    };
    for (size_t p = 0; p < COUNT_OF(cases); p++) {
        TRY(add_neighbourhood(diagram, setting_make(SCHEME_VARIABLE, 2), cases[p].blocks,
                              cases[p].title, error));
    }
    return STATUS_OK;
}

/* Marks the tail and the head that, with an anchor, make up the chunk across the seam. */
static void mark_seam_chunk(Panel *panel) {
    const Strip *strip = &panel->strip;
    uint64_t seam = strip->block_ends.data[0];
    const StripChunk *chunk = strip->chunks.data;
    while (chunk->end <= seam) {
        chunk++;
    }
    panel->spans[0] = (Span){chunk->start, seam, text_format("tail(%s)", panel->block_names[0])};
    panel->spans[1] = (Span){seam, chunk->end - strip->setting.anchor,
                             text_format("head(%s)", panel->block_names[1])};
    panel->span_count = 2;
}

static Status build_duplicate(Diagram *diagram, Error *error) {
    static const char *const names[][2] = {{"X_1", "X_2"}, {"X_3", "X_4"}};
    const char *const symbols[][2] = {{"10100111001101", "01110100110011"},
                                      {"10011001101011", "10100101100101"}};
    for (size_t p = 0; p < COUNT_OF(symbols); p++) {
        TRY(diagram_add_panel(diagram, setting_make(SCHEME_VARIABLE, 2), symbols[p], 2, error));
        Panel *panel = &diagram->panels[p];
        panel->block_names = names[p];
        panel->title = text_format("(%c) %s, then %s", (char)('a' + p), names[p][0], names[p][1]);
        mark_seam_chunk(panel);
        panel->indent = diagram->panels[0].spans[0].start - panel->spans[0].start;
    }
    return STATUS_OK;
}

static Status mark_head(Panel *panel, size_t block) {
    const Strip *strip = &panel->strip;
    uint64_t start = strip_block_start(strip, block), end = strip->block_ends.data[block];
    Numbers shared = {0};
    Status status = boundary_shared_cuts(&strip->setting, strip->bits.words, start, end, &shared);
    panel->spans[panel->span_count++] =
        (Span){start, shared.count > 0 ? shared.data[0] : end,
               text_format("up to the first cut that every context shares")};
    free(shared.data);
    return status;
}

static Status build_boundary_mult(Diagram *diagram, Error *error) {
    const char *block = "10000100001000011010000101100001110";
    const struct {
        const char *title, *blocks[3];
    } cases[] = {
        {"The first anchor after the seam cuts", {"11010000101", block, "0000"}},
        {"It comes too soon after the last cut", {"11011000011", block, "0000"}},
    };
    for (size_t p = 0; p < COUNT_OF(cases); p++) {
        TRY(add_neighbourhood(diagram, setting_make(SCHEME_MULTI, 4), cases[p].blocks,
                              cases[p].title, error));
        TRY(mark_head(&diagram->panels[p], 1));
    }
    return STATUS_OK;
}

static const struct {
    const char *name;
    Status (*build)(Diagram *diagram, Error *error);
    const char *caption;
} recipes[PAPER_DIAGRAMS] = {
    {"sync", build_sync,
     "Fixed-length chunks lose step (the paper's fig:sync). Two symbols come in the same order in "
     "both rows. While both are D bits long, each is stored once. When one is a bit longer, each "
     "copy of it shifts all later cuts, and the same content keeps making new chunks."},
    {"anchors", build_anchors,
     "Anchors cut by content (fig:anchors), here on the three blocks of the paper's example. A "
     "chunk is interior if its block yields it between any neighbours, and a boundary chunk if "
     "not."},
    {"offset_a", build_offset,
     "The offset of a fixed-length chunk is the distance from its end to the start of the next "
     "block (fig:offset, a). Each longer block adds one, and after L it returns to 0."},
    {"boundary", build_boundary,
     "How many boundary chunks a block can have under variable-length chunking (fig:boundary). "
     "Its last chunk is usually the only one (a). An anchor at the seam adds its first (b, c), and "
     "M + 1 to 2M - 1 leading zeros can add a bare anchor (d). With 2M zeros every context yields "
     "a bare anchor, though not in the same place, so the paper counts it as interior (e)."},
    {"duplicate", build_duplicate,
     "Two different pairs of symbols give the same boundary chunk (fig:duplicate), with the seam "
     "at different places in it. For that, one tail must begin the other and one head must end "
     "the other, which is rare once tails and heads are long."},
    {"boundary_mult", build_boundary_mult,
     "Boundary chunks under multi-chunk deduplication (fig:boundary_mult). A chunk has at least "
     "2^(M-1) bits, so an anchor that comes sooner is passed over. The same block is cut "
     "differently after two different neighbours, until a long enough gap between anchors brings "
     "the cuts together."},
};

Status paper_diagram(PaperDiagram which, Diagram *diagram, Error *error) {
    *diagram = (Diagram){.name = recipes[which].name, .caption = recipes[which].caption};
    return recipes[which].build(diagram, error);
}
