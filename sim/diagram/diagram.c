#include "sim/diagram/diagram.h"

#include "sim/base/terminal.h"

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

static bool fill_chunk_row(const void *strip, size_t c, Text *cells) {
    Text row = chunk_row(strip, c);
    for (char *rest = row.text; rest != NULL;) {
        *cells++ = text_format("%s", strsep(&rest, "\t"));
    }
    return true;
}

static void print_chunks(const Strip *strip, FILE *stream) {
    TerminalColumn columns[TERMINAL_MOST_COLUMNS];
    Text headings = heading(strip);
    size_t count = 0;
    for (char *rest = headings.text; rest != NULL; count++) {
        columns[count] = (TerminalColumn){strsep(&rest, "\t"), .names_row = count == 0};
        columns[count].wraps = rest == NULL;
    }
    terminal_table(&(TerminalTable){columns, count, strip->chunks.count, fill_chunk_row, strip},
                   stream);
}

void diagram_print(const Diagram *diagram, FILE *stream) {
    for (size_t p = 0; p < diagram->panel_count; p++) {
        const Strip *strip = &diagram->panels[p].strip;
        char cuts[sizeof " 400" * STRIP_MOST_BITS] = "", *end = cuts;
        for (size_t c = 0; c < strip->chunks.count; c++) {
            end = stpcpy(end, text_format(" %zu", (size_t)strip->chunks.data[c].end).text);
        }
        fputs(p > 0 ? "\n" : "", stream);
        terminal_line(stream, "%s", diagram->panels[p].title.text);
        terminal_line(stream, "cuts:%s", cuts);
        print_chunks(strip, stream);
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
