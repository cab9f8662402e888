#include "sim/plot/figure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

Status figure_start(Figure *figure, const char *name, int width, int height) {
    *figure = (Figure){.name = text_format("%s", name),
                       .width = width,
                       .height = height,
                       .rows = cJSON_CreateArray()};
    figure->script = open_memstream(&figure->script_text, &figure->script_size);
    figure->data = open_memstream(&figure->data_text, &figure->data_size);
    if (figure->script == NULL || figure->data == NULL) {
        (void)figure_close(figure);
        figure_free(figure);
        return STATUS_NO_MEMORY;
    }
    return STATUS_OK;
}

Status figure_close(Figure *figure) {
    bool whole = figure->script != NULL && fclose(figure->script) == 0;
    whole = figure->data != NULL && fclose(figure->data) == 0 && whole;
    return whole ? STATUS_OK : STATUS_NO_MEMORY;
}

void figure_free(Figure *figure) {
    free(figure->script_text);
    free(figure->data_text);
    cJSON_Delete(figure->rows);
}

void figure_set_text(Figure *figure, const char *variable, const char *text) {
    fprintf(figure->script, "%s = ", variable);
    lettering_quote(text, figure->script);
    fputc('\n', figure->script);
}

void figure_set_number(Figure *figure, const char *variable, double value) {
    /* Without a point gnuplot would take it for an integer, and divide it as one. */
    Text text = isfinite(value) ? text_exact(value) : text_format("NaN");
    fprintf(figure->script, "%s = %s%s\n", variable, text.text,
            strpbrk(text.text, ".eN") != NULL ? "" : ".0");
}

void data_cell(Figure *figure, double value) {
    fprintf(figure->data, "\t%s", isfinite(value) ? text_exact(value).text : "NaN");
}

void figure_end_block(Figure *figure) {
    fputs("\n\n", figure->data);
    figure->blocks++;
}

void figure_add_row(Figure *figure, const char *cells) {
    cJSON *row = json_add(figure->rows, NULL, cJSON_CreateArray());
    Text copy = text_format("%s", cells);
    for (char *rest = copy.text; rest != NULL;) {
        json_add_text(row, NULL, strsep(&rest, "\t"));
    }
}
