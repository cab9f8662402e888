#include "sim/diagram/diagram.h"

#include <string.h>

static const char *const kind_names[CHUNK_KINDS] = {"boundary", "interior", "interior by content",
                                                    "new", "repeat"};

Status diagram_add_panel(Diagram *diagram, Setting setting, const char *const *blocks, size_t count,
                         Error *error) {
    Strip *strip = &diagram->panels[diagram->panel_count++].strip;
    strip->setting = setting;
    for (size_t b = 0; b < count; b++) {
        TRY(strip_add_block(strip, blocks[b], error));
    }
    return strip_cut(strip);
}

Text diagram_setting_text(const Setting *setting) {
    const Scheme *scheme = setting->scheme;
    return text_format("%s, %s = %zu", scheme->title, scheme_main(scheme)->name,
                       (size_t)setting_main(setting));
}

static Text heading(const Strip *strip) {
    return text_format("chunk\tblock\tstart\tend\tlabel\tequals\t%sbits",
                       strip->setting.period == 0 ? "" : "offset\t");
}

static Text chunk_row(const Strip *strip, size_t c) {
    const StripChunk *chunk = &strip->chunks.data[c];
    Text row = text_format("%zu\t%zu\t%zu\t%zu\t%s\t", c + 1, chunk->block + 1,
                           (size_t)chunk->start, (size_t)chunk->end, kind_names[chunk->kind]);
    text_append(&row, "%s\t",
                chunk->original < c ? text_format("%zu", chunk->original + 1).text : "-");
    if (strip->setting.period != 0) {
        text_append(&row, "%s\t",
                    chunk->whole ? text_format("%zu", (size_t)chunk->offset).text : "-");
    }
    for (uint64_t at = chunk->start; at < chunk->end; at++) {
        text_append(&row, "%u", bits_get(strip->bits.words, at));
    }
    return row;
}

static void print_row(Text row, bool wide_label, FILE *stream) {
    enum { LABEL_COLUMN = 4 };
    char *rest = row.text;
    for (size_t column = 0; rest != NULL; column++) {
        const char *cell = strsep(&rest, "\t");
        int width = column != LABEL_COLUMN ? 6 : wide_label ? 19 : 8;
        fprintf(stream, "%-*s%s", rest != NULL ? width : 0, cell, rest != NULL ? "  " : "\n");
    }
}

void diagram_print(const Diagram *diagram, FILE *stream) {
    for (size_t p = 0; p < diagram->panel_count; p++) {
        const Strip *strip = &diagram->panels[p].strip;
        bool wide_label = strip_count(strip, SIZE_MAX, CHUNK_INTERIOR_BY_CONTENT) > 0;
        fprintf(stream, "%s%s\ncuts:", p > 0 ? "\n" : "", diagram->panels[p].title.text);
        for (size_t c = 0; c < strip->chunks.count; c++) {
            fprintf(stream, " %zu", (size_t)strip->chunks.data[c].end);
        }
        fputc('\n', stream);
        print_row(heading(strip), wide_label, stream);
        for (size_t c = 0; c < strip->chunks.count; c++) {
            print_row(chunk_row(strip, c), wide_label, stream);
        }
    }
}

static Text panel_row(const Strip *strip, size_t p) {
    Text row = text_format("(%c)\t", (char)('a' + p)), boundary = {""};
    for (size_t c = 0; c < strip->chunks.count; c++) {
        text_append(&row, "%s%zu", c > 0 ? ", " : "", (size_t)strip->chunks.data[c].end);
        if (strip->chunks.data[c].kind == CHUNK_BOUNDARY) {
            text_append(&boundary, "%s%zu", boundary.text[0] != '\0' ? ", " : "\t", c + 1);
        }
    }
    text_append(&row, "\t%zu\t%zu%s", strip->chunks.count, strip_distinct(strip), boundary.text);
    return row;
}

void diagram_add_rows(const Diagram *diagram, Figure *figure) {
    const Strip *first = &diagram->panels[0].strip;
    if (diagram->panel_count == 1) {
        figure_add_row(figure, heading(first).text);
        for (size_t c = 0; c < first->chunks.count; c++) {
            figure_add_row(figure, chunk_row(first, c).text);
        }
        return;
    }
    figure_add_row(figure,
                   text_format("case\tcuts after bits\tchunks\tdistinct%s",
                               first->setting.anchor != 0 ? "\tboundary chunks, by number" : "")
                       .text);
    for (size_t p = 0; p < diagram->panel_count; p++) {
        figure_add_row(figure, panel_row(&diagram->panels[p].strip, p).text);
    }
}

void diagram_free(Diagram *diagram) {
    for (size_t p = 0; p < diagram->panel_count; p++) {
        strip_free(&diagram->panels[p].strip);
    }
    diagram->panel_count = 0;
}
