#include "sim/diagram/picture.h"

#include <math.h>
#include <string.h>

/* In pixels. */
enum { CELL = 17, BOX = 24, GAP = 2, EDGE = 14, LEFT = 72, LEAST_WIDTH = 680, SWATCH = 26 };
enum { TITLE_HEIGHT = 28, LINE_HEIGHT = 106, ARROWS_HEIGHT = 34, KEY_HEIGHT = 24 };

/* From the top of a line to the middle of each of its rows. */
enum { BLOCK_NAMES = 8, BLOCKS = 32, CHUNKS = 64, CHUNK_NAMES = 88, ARROWS = 106 };

/* The bits from..to-1 of a panel. With no stream it only measures. */
typedef struct {
    FILE *stream;
    const Panel *panel;
    uint64_t from, to;
    double top;
} Line;

/* The part of some bits that lies on a line, and whether their own ends do. */
typedef struct {
    double left, right;
    bool visible, opens, closes;
} Extent;

static const struct {
    const char *fill, *edge, *key;
} looks[CHUNK_KINDS] = {
    [CHUNK_BOUNDARY] = {"tint", "edge", "boundary chunk"},
    [CHUNK_INTERIOR] = {NULL, "edge", "interior chunk"},
    [CHUNK_INTERIOR_BY_CONTENT] = {NULL, "dashed_edge", "interior by content"},
    [CHUNK_NEW] = {"tint", "edge", "new chunk"},
    [CHUNK_REPEAT] = {NULL, "edge", "repeated chunk"},
};

static void put_shape(const Line *line, const char *shape, double x0, double y0, double x1,
                      double y1) {
    if (line->stream != NULL && shape != NULL) {
        fprintf(line->stream, "%s\t%g\t%g\t%g\t%g\t-\n", shape, x0, line->top + y0, x1,
                line->top + y1);
    }
}

static void put_text(const Line *line, const char *style, double x, double y, const char *text) {
    if (line->stream != NULL) {
        fprintf(line->stream, "%s\t%g\t%g\t0\t0\t%s\n", style, x, line->top + y, text);
    }
}

/* A generous estimate, in pixels. */
static double text_width(const char *text) {
    double width = 0;
    for (; *text != '\0'; text++) {
        width += strchr("_^{}", *text) != NULL ? 0 : strchr(" iltr-,", *text) != NULL ? 4 : 7.5;
    }
    return width;
}

static double x_of(const Line *line, uint64_t position) {
    return LEFT + CELL * (double)(position - line->from + line->panel->indent);
}

static Extent extent_of(const Line *line, uint64_t start, uint64_t end) {
    if (start >= line->to || end <= line->from) {
        return (Extent){0};
    }
    return (Extent){x_of(line, max_u64(start, line->from)), x_of(line, min_u64(end, line->to)),
                    true, start >= line->from, end <= line->to};
}

/* A box that goes on in another line is left open on that side. */
static void put_box(const Line *line, Extent extent, double y, const char *fill, const char *edge) {
    double left = extent.left + (extent.opens ? GAP : -GAP), top = y - BOX / 2.0;
    double right = extent.right - (extent.closes ? GAP : -GAP), bottom = y + BOX / 2.0;
    put_shape(line, fill, left, top, right, bottom);
    put_shape(line, edge, left, top, right, top);
    put_shape(line, edge, left, bottom, right, bottom);
    put_shape(line, extent.opens ? edge : NULL, left, top, left, bottom);
    put_shape(line, extent.closes ? edge : NULL, right, top, right, bottom);
}

/* Says whether there was room. */
static bool put_name(const Line *line, Extent extent, double y, const char *name) {
    bool fits = text_width(name) + GAP <= extent.right - extent.left;
    if (fits) {
        put_text(line, "name", (extent.left + extent.right) / 2, y, name);
    }
    return fits;
}

static void put_blocks(const Line *line) {
    const Strip *strip = &line->panel->strip;
    const char *const *names = line->panel->block_names;
    put_text(line, "note", EDGE, BLOCKS, "blocks");
    for (size_t b = 0; b < strip->block_ends.count; b++) {
        Extent extent = extent_of(line, strip_block_start(strip, b), strip->block_ends.data[b]);
        if (!extent.visible) {
            continue;
        }
        put_box(line, extent, BLOCKS, "block", "block_edge");
        put_name(line, extent, BLOCK_NAMES,
                 names != NULL ? names[b] : text_format("Y_{%zu}", b + 1).text);
        if (extent.closes && b + 1 < strip->block_ends.count) {
            put_shape(line, "seam", extent.right, BLOCK_NAMES, extent.right,
                      CHUNKS + BOX / 2.0 + GAP);
        }
    }
}

static void put_chunk(const Line *line, size_t c) {
    const Strip *strip = &line->panel->strip;
    const StripChunk *chunk = &strip->chunks.data[c];
    Extent extent = extent_of(line, chunk->start, chunk->end);
    if (!extent.visible) {
        return;
    }
    put_box(line, extent, CHUNKS, looks[chunk->kind].fill, looks[chunk->kind].edge);
    Text name = text_format("Z_{%zu}", c + 1);
    if (chunk->kind != CHUNK_REPEAT ||
        !put_name(line, extent, CHUNK_NAMES,
                  text_format("%s=Z_{%zu}", name.text, chunk->original + 1).text)) {
        put_name(line, extent, CHUNK_NAMES, name.text);
    }
    if (strip->setting.anchor != 0 && chunk->whole) {
        Extent anchor = extent_of(line, chunk->end - strip->setting.anchor, chunk->end);
        put_shape(line, anchor.visible ? "anchor" : NULL, anchor.left + 2 * GAP, BLOCKS + 8.5,
                  anchor.right - 2 * GAP, BLOCKS + 8.5);
    }
}

/* An arrow that passed another cut would overlap the one from there, so it is left out. */
static void put_offset(const Line *line, const StripChunk *chunk) {
    uint64_t D = line->panel->strip.setting.period;
    Extent arrow = extent_of(line, chunk->end, chunk->end + chunk->offset);
    if (chunk->offset > 0 && chunk->offset <= D && arrow.visible) {
        put_shape(line, arrow.closes ? "arrow" : "shaft", arrow.left, ARROWS, arrow.right, ARROWS);
    }
    Text number = text_format("%zu", (size_t)chunk->offset);
    if (chunk->whole && chunk->end > line->from && chunk->end <= line->to &&
        text_width(number.text) <= CELL * (double)D) {
        double x = x_of(line, chunk->end);
        put_shape(line, "shaft", x, ARROWS - 5, x, ARROWS + 5);
        put_text(line, "name", x, ARROWS + 15, number.text);
    }
}

static void put_line(const Line *line) {
    const Panel *panel = line->panel;
    const Strip *strip = &panel->strip;
    put_blocks(line);
    put_text(line, "note", EDGE, CHUNKS, "chunks");
    for (size_t c = 0; c < strip->chunks.count; c++) {
        put_chunk(line, c);
        if (panel->shows_offsets) {
            put_offset(line, &strip->chunks.data[c]);
        }
    }
    if (panel->shows_offsets) {
        put_text(line, "note", EDGE, ARROWS + 15, "offset");
    }
    for (uint64_t at = line->from; at < line->to; at++) {
        const char *bit = bits_get(strip->bits.words, at) != 0 ? "1" : "0";
        put_text(line, "bit", x_of(line, at) + CELL / 2.0, BLOCKS, bit);
        put_text(line, "bit", x_of(line, at) + CELL / 2.0, CHUNKS, bit);
    }
    for (const Span *span = panel->spans; span < panel->spans + panel->span_count; span++) {
        Extent extent = extent_of(line, span->start, span->end);
        put_shape(line, "span", extent.left + 1, ARROWS, extent.right - 1, ARROWS);
        put_text(line, "name", (extent.left + extent.right) / 2, ARROWS + 13, span->label.text);
    }
}

/* Writes the text of a key's entry whose sample is at `*x`, and moves on to the next. */
static void put_key_text(const Line *line, double *x, const char *text) {
    put_text(line, "note", *x + SWATCH + 5, KEY_HEIGHT / 2.0, text);
    *x += SWATCH + text_width(text) + 1.5 * EDGE;
}

/* Returns its right end. */
static double put_key(const Line *line, const Diagram *diagram) {
    const Setting *setting = &diagram->panels[0].strip.setting;
    Text scheme = diagram_setting_text(setting);
    double y = KEY_HEIGHT / 2.0, x = 2 * EDGE + text_width(scheme.text);
    put_text(line, "scheme", EDGE, y, scheme.text);
    for (ChunkKind kind = 0; kind < CHUNK_KINDS; kind++) {
        size_t count = 0;
        for (size_t p = 0; p < diagram->panel_count; p++) {
            count += strip_count(&diagram->panels[p].strip, SIZE_MAX, kind);
        }
        if (count > 0) {
            put_box(line, (Extent){x, x + SWATCH, true, true, true}, y, looks[kind].fill,
                    looks[kind].edge);
            put_key_text(line, &x, looks[kind].key);
        }
    }
    if (setting->anchor != 0) {
        put_shape(line, "anchor", x, y, x + SWATCH, y);
        put_key_text(line, &x, "anchor that cuts");
    }
    x -= SWATCH - 8;
    put_shape(line, "seam", x + SWATCH - 4, 0, x + SWATCH - 4, KEY_HEIGHT);
    put_key_text(line, &x, "block seam");
    return x;
}

static void lay_out(const Diagram *diagram, FILE *stream, int *width, int *height) {
    Line line = {.stream = stream, .top = EDGE};
    double right = LEAST_WIDTH;
    for (size_t p = 0; p < diagram->panel_count; p++) {
        const Panel *panel = line.panel = &diagram->panels[p];
        put_text(&line, "title", EDGE, EDGE / 2.0, panel->title.text);
        line.top += TITLE_HEIGHT;
        for (line.from = 0; line.from < panel->strip.bits.length; line.from = line.to) {
            line.to = min_u64(line.from + PICTURE_LINE_BITS, panel->strip.bits.length);
            put_line(&line);
            right = fmax(right, x_of(&line, line.to) + EDGE);
            line.top += LINE_HEIGHT + GAP;
            line.top += panel->shows_offsets || panel->span_count > 0 ? ARROWS_HEIGHT : 0;
        }
        line.top += EDGE / 2.0;
    }
    *width = (int)fmax(right, put_key(&line, diagram));
    *height = (int)line.top + KEY_HEIGHT + EDGE;
}

Status picture_draw(const Diagram *diagram, Gallery *gallery, Error *error) {
    Figure figure;
    int width = 0, height = 0;
    lay_out(diagram, NULL, &width, &height);
    TRY(figure_start(&figure, diagram->name, width, height));
    figure_set_number(&figure, "scheme", diagram->panels[0].strip.setting.scheme->id);
    fputs("# shape\tx0\ty0\tx1\ty1\ttext\n", figure.data);
    lay_out(diagram, figure.data, &width, &height);
    diagram_add_rows(diagram, &figure);
    return gallery_draw(gallery, &figure, "plots/diagram/strips.gp", diagram->caption, error);
}
