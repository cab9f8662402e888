#include "sim/plot/gallery.h"

#include "sim/base/embedded.h"
#include "sim/plot/manifest.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

enum { MOST_LINES = 3 };

Gallery gallery_start(const char *folder, unsigned formats, const char *title,
                      const char *description, const char *command) {
    Gallery gallery = {.folder = folder, .formats = formats, .json = cJSON_CreateObject()};
    json_add_text(gallery.json, "title", title);
    json_add_text(gallery.json, "description", description);
    json_add_text(gallery.json, "command", command);
    cJSON_AddArrayToObject(gallery.json, "links");
    cJSON_AddArrayToObject(gallery.json, "figures");
    return gallery;
}

void gallery_link(Gallery *gallery, const char *file, const char *label) {
    cJSON *link = json_add(cJSON_GetObjectItem(gallery->json, "links"), NULL, cJSON_CreateObject());
    json_add_text(link, "file", file);
    json_add_text(link, "label", label);
}

static bool lists_figure(const Gallery *gallery, const char *name) {
    const cJSON *figure = NULL;
    cJSON_ArrayForEach(figure, json_get(gallery->json, "figures")) {
        if (strcmp(json_text(figure, "name"), name) == 0) {
            return true;
        }
    }
    return false;
}

/* A picture left from an earlier run would be taken for a picture of this one. */
static void remove_stale_figures(const Gallery *gallery) {
    const char *const extensions[] = {".svg", ".pdf", ".png", ".gp", ".dat"};
    Manifest old;
    Path path;
    Error unused;
    (void)manifest_read(&old, gallery->folder, &unused);
    ARRAY_FOR_EACH(figure, &old.figures) {
        const char *name = figure->name;
        bool listed = lists_figure(gallery, name);
        for (size_t i = 0; i < COUNT_OF(extensions) && strchr(name, '/') == NULL; i++) {
            bool drawn = (gallery->formats >> i & 1) != 0 && !gallery->lacks_gnuplot;
            if (!(listed && (drawn || i >= FIGURE_FORMATS)) &&
                path_join(&path, gallery->folder, name, extensions[i], &unused) == STATUS_OK) {
                (void)unlink(path.text);
            }
        }
    }
    manifest_free(&old);
}

Status gallery_finish(Gallery *gallery, Status status, Error *error) {
    if (status == STATUS_OK) {
        remove_stale_figures(gallery);
        status = json_write(gallery->json, gallery->folder, MANIFEST_NAME, error);
    }
    gallery_free(gallery);
    return status;
}

void gallery_free(Gallery *gallery) {
    cJSON_Delete(gallery->json);
    gallery->json = NULL;
}

/* Closes the streams, and says whether everything written to them arrived. */
static Status figure_close(Figure *figure) {
    bool whole = figure->script != NULL && fclose(figure->script) == 0;
    whole = figure->data != NULL && fclose(figure->data) == 0 && whole;
    return whole ? STATUS_OK : STATUS_NO_MEMORY;
}

static void figure_free(Figure *figure) {
    free(figure->script_text);
    free(figure->data_text);
    cJSON_Delete(figure->rows);
}

Status figure_start(Figure *figure, const char *name, int width, int height) {
    *figure = (Figure){.name = text_format("%s", name), .rows = cJSON_CreateArray()};
    figure->script = open_memstream(&figure->script_text, &figure->script_size);
    figure->data = open_memstream(&figure->data_text, &figure->data_size);
    if (figure->script == NULL || figure->data == NULL) {
        (void)figure_close(figure);
        figure_free(figure);
        return STATUS_NO_MEMORY;
    }
    fprintf(figure->script,
            "# In this folder: gnuplot %s.gp, or gnuplot -e \"format='pdf'\" %s.gp\n"
            "name = '%s'\nwidth = %d\nheight = %d\n\n%s\n",
            name, name, name, width, height, embedded_text("plots/style.gp"));
    return STATUS_OK;
}

void figure_set_text(Figure *figure, const char *variable, const char *text) {
    fprintf(figure->script, "%s = ", variable);
    quote_gnuplot(text, figure->script);
    fputc('\n', figure->script);
}

void figure_set_number(Figure *figure, const char *variable, double value) {
    /* Without a point gnuplot would take it for an integer, and divide it as one. */
    Text text = isfinite(value) ? text_exact(value) : text_format("NaN");
    fprintf(figure->script, "%s = %s%s\n", variable, text.text,
            strpbrk(text.text, ".eN") != NULL ? "" : ".0");
}

/* The bytes of `text` that go on its first line. */
static size_t first_line_size(const char *text, size_t columns) {
    size_t size = 0, last_space = 0;
    columns = min_u64(columns, sizeof(Text) / 4 - 2);
    for (; text[size] != '\0' && text[size] != '\n'; columns--) {
        last_space = text[size] == ' ' ? size : last_space;
        if (columns == 0) {
            return last_space > 0 ? last_space : size;
        }
        size += max_u64(text_character_size(text + size), 1);
    }
    return size;
}

static const char *next_line(const char *text, size_t columns) {
    text += first_line_size(text, columns);
    return text + (*text == ' ' || *text == '\n');
}

int figure_wrapped_lines(const char *text, size_t columns) {
    int lines = 0;
    for (; *text != '\0' && lines < MOST_LINES; lines++) {
        text = next_line(text, columns);
    }
    return lines;
}

void figure_set_wrapped(Figure *figure, const char *variable, const char *text, size_t columns) {
    int lines = 0;
    fprintf(figure->script, "%s = \"\"", variable);
    for (; *text != '\0' && lines < MOST_LINES; lines++) {
        size_t size = first_line_size(text, columns);
        Text line = text_format("%s%.*s", lines > 0 ? "\n" : "", (int)size, text);
        for (char *at = line.text + (lines > 0); *at != '\0'; at++) {
            *at = (char)((unsigned char)*at < ' ' ? ' ' : *at);
        }
        text = next_line(text, columns);
        text_append(&line, "%s", lines + 1 == MOST_LINES && *text != '\0' ? "..." : "");
        fputs(" . ", figure->script);
        quote_gnuplot(line.text, figure->script);
    }
    fprintf(figure->script, "\n%s_lines = %d\n", variable, lines);
}

void figure_add_row(Figure *figure, const char *cells) {
    cJSON *row = json_add(figure->rows, NULL, cJSON_CreateArray());
    Text copy = text_format("%s", cells);
    for (char *rest = copy.text; rest != NULL;) {
        json_add_text(row, NULL, strsep(&rest, "\t"));
    }
}

static Status write_beside(const Gallery *gallery, const Figure *figure, const char *extension,
                           const char *text, Error *error) {
    Output output;
    TRY(output_open_in(&output, gallery->folder,
                       text_format("%s.%s", figure->name.text, extension).text, error));
    fputs(text, output.stream);
    return output_commit(&output, error);
}

static Status render(Gallery *gallery, const Figure *figure, Error *error) {
    TRY(write_beside(gallery, figure, "gp", figure->script_text, error));
    TRY(write_beside(gallery, figure, "dat", figure->data_text, error));
    for (FigureFormat format = 0; format < FIGURE_FORMATS && !gallery->lacks_gnuplot; format++) {
        if (gallery->formats >> format & 1) {
            TRY(gnuplot_run(gallery->folder, figure->name.text, format, &gallery->lacks_gnuplot,
                            error));
        }
        if (gallery->lacks_gnuplot) {
            notice("warning: gnuplot is not installed, so no plots are drawn; their scripts and "
                   "data are in %s",
                   gallery->folder);
        }
    }
    return STATUS_OK;
}

Status gallery_draw(Gallery *gallery, Figure *figure, const char *script, const char *caption,
                    Error *error) {
    fprintf(figure->script, "\n%s", embedded_text(script));
    Status status = figure_close(figure);
    if (status == STATUS_OK && gallery->formats != 0) {
        status = render(gallery, figure, error);
        cJSON *entry =
            json_add(cJSON_GetObjectItem(gallery->json, "figures"), NULL, cJSON_CreateObject());
        json_add_text(entry, "name", figure->name.text);
        json_add_text(entry, "caption", caption);
        json_add(entry, "rows", figure->rows);
        figure->rows = NULL;
        gallery->figure_count++;
    }
    figure_free(figure);
    return status;
}
