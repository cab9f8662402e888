#include "sim/plot/gallery.h"

#include "sim/base/embedded.h"
#include "sim/plot/figure_files.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

void names_add(Text *names, const char *name) {
    if (strstr(names->text, "...") == NULL) {
        bool fits = strlen(names->text) + strlen(name) + strlen(", , ...") < sizeof names->text;
        text_append(names, "%s%s", *names->text != '\0' ? ", " : "", fits ? name : "...");
    }
}

Gallery gallery_start(const char *folder, unsigned formats, const char *title,
                      const char *description, const char *command) {
    Gallery gallery = {.folder = folder, .formats = formats, .json = cJSON_CreateObject()};
    Error unused;
    (void)manifest_read(&gallery.earlier, folder, &unused);
    json_add_text(gallery.json, "title", title);
    json_add_text(gallery.json, "description", description);
    json_add_text(gallery.json, "command", command);
    cJSON_AddArrayToObject(gallery.json, "names");
    cJSON_AddArrayToObject(gallery.json, "findings");
    cJSON_AddArrayToObject(gallery.json, "links");
    cJSON_AddArrayToObject(gallery.json, "figures");
    return gallery;
}

void gallery_link(Gallery *gallery, const char *file, const char *label) {
    cJSON *link = json_add_object(cJSON_GetObjectItem(gallery->json, "links"));
    json_add_text(link, "file", file);
    json_add_text(link, "label", label);
}

void gallery_add_name(Gallery *gallery, const char *name) {
    json_add_text(cJSON_GetObjectItem(gallery->json, "names"), NULL, name);
}

void gallery_add_finding(Gallery *gallery, const char *sentence) {
    json_add_text(cJSON_GetObjectItem(gallery->json, "findings"), NULL, sentence);
}

void gallery_set_checks(Gallery *gallery, ManifestChecks checks) {
    cJSON *counts = cJSON_AddObjectToObject(gallery->json, "checks");
    json_add_count(counts, "held", checks.held);
    json_add_count(counts, "inconclusive", checks.inconclusive);
    json_add_count(counts, "violated", checks.violated);
}

static bool is_drawing(const Gallery *gallery) {
    return gallery->formats != 0 && gallery->failure == STATUS_OK;
}

void gallery_warn(const Gallery *gallery, Text warning) {
    if (is_drawing(gallery)) {
        notice("warning: %s", warning.text);
    }
}

static const char *drawn_from(const Gallery *gallery) {
    return json_text(cJSON_GetArrayItem(json_get(gallery->json, "links"), 0), "file");
}

static bool lists(const Gallery *gallery, const char *list, const char *key, const char *value) {
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, json_get(gallery->json, list)) {
        if (strcmp(json_text(item, key), value) == 0) {
            return true;
        }
    }
    return false;
}

static void list_figure(Gallery *gallery, const ManifestFigure *figure) {
    cJSON *entry = json_add_object(cJSON_GetObjectItem(gallery->json, "figures"));
    json_add_text(entry, "name", figure->name);
    json_add_text(entry, "caption", figure->caption);
    json_add_text(entry, "drawn_from", figure->drawn_from);
    json_add_text(entry, "checksums", figure->checksums);
    json_add(entry, "rows",
             figure->rows != NULL ? cJSON_Duplicate(figure->rows, true) : cJSON_CreateArray());
}

/* Whether the files in the folder were made from the script and data with these checksums. */
static bool is_current(const Gallery *gallery, const FigureFiles *files, const char *checksums) {
    const char *known = files->checksums.text;
    ARRAY_FOR_EACH(figure, &gallery->earlier.figures) {
        known =
            *known == '\0' && strcmp(figure->name, files->name) == 0 ? figure->checksums : known;
    }
    return strcmp(known, checksums) == 0;
}

static Status render(Gallery *gallery, const char *name, unsigned formats) {
    for (FigureFormat format = 0; format < FIGURE_FORMATS && !gallery->lacks_gnuplot; format++) {
        if (formats >> format & 1) {
            TRY(gnuplot_run(gallery->folder, name, format, &gallery->lacks_gnuplot,
                            &gallery->cause));
        }
        if (gallery->lacks_gnuplot) {
            notice("warning: gnuplot is not installed, so no plots are drawn; their scripts and "
                   "data are in %s",
                   gallery->folder);
        }
    }
    return STATUS_OK;
}

/* A figure that changes is drawn again in every format that it had. */
static Status publish(Gallery *gallery, const Figure *figure, const char *script,
                      const char *caption, Error *error) {
    const char *name = figure->name.text;
    if (!is_drawing(gallery) && gallery->earlier.figures.count == 0) {
        return STATUS_OK;
    }
    FigureFiles files = figure_files_find(gallery->folder, name);
    Text checksums = figure_checksums(script, figure->data_text);
    bool current = is_current(gallery, &files, checksums.text);
    if (current || is_drawing(gallery)) {
        list_figure(gallery, &(ManifestFigure){name, caption, drawn_from(gallery), checksums.text,
                                               figure->rows});
    }
    if (!is_drawing(gallery)) {
        return STATUS_OK;
    }
    unsigned formats = gallery->formats;
    if (!current || files.edited) {
        formats |= files.pictures;
        TRY(figure_files_clear(&files, error));
    }
    TRY(figure_files_write(&files, script, figure->data_text, error));
    gallery->failure = render(gallery, name, formats);
    names_add(&gallery->drawn, name);
    return STATUS_OK;
}

Status gallery_draw(Gallery *gallery, Figure *figure, const char *script, const char *caption,
                    Error *error) {
    Status status = STATUS_OK;
    const char *name = figure->name.text;
    char *whole = NULL;
    TRY_OUT(figure_close(figure));
    if (asprintf(
            &whole,
            "# In this folder, run gnuplot on this file; -e \"format='pdf'\" before it makes a "
            "PDF.\nname = '%s'\nwidth = %d\nheight = %d\ngrey = %d\n\n%s\n%s\n%s",
            name, figure->width, figure->height, gallery->look.grey,
            embedded_text("plots/style.gp"), figure->script_text, embedded_text(script)) < 0) {
        whole = NULL;
        TRY_OUT(STATUS_NO_MEMORY);
    }
    gallery->figure_count++;
    gallery->data_checksum =
        XXH3_64bits_withSeed(figure->data_text, figure->data_size, gallery->data_checksum);
    status = publish(gallery, figure, whole, caption, error);
out:
    free(whole);
    figure_free(figure);
    return status;
}

/* A picture left from earlier results would be taken for a picture of these. The figures of another
 * command that wrote to the folder are not stale. */
static Status settle_earlier(Gallery *gallery, Error *error) {
    ARRAY_FOR_EACH(figure, &gallery->earlier.figures) {
        if (lists(gallery, "figures", "name", figure->name) || strchr(figure->name, '/') != NULL) {
            continue;
        }
        if (*figure->drawn_from == '\0' || strcmp(figure->drawn_from, drawn_from(gallery)) != 0) {
            list_figure(gallery, figure);
        } else {
            FigureFiles files = figure_files_find(gallery->folder, figure->name);
            TRY(figure_files_clear(&files, error));
        }
    }
    ARRAY_FOR_EACH(link, &gallery->earlier.links) {
        if (!lists(gallery, "links", "file", link->file)) {
            gallery_link(gallery, link->file, link->label);
        }
    }
    return STATUS_OK;
}

/* Figures for print may be in a paper by now, so they are never removed. */
static void watch_print_folder(Gallery *gallery) {
    const char *earlier = json_text(gallery->earlier.document, "data_checksum");
    Text checksum = text_format("%016" PRIx64, gallery->data_checksum);
    Path print;
    Error unused;
    if (gallery->figure_count == 0 || *drawn_from(gallery) == '\0') {
        checksum = text_format("%s", earlier);
    }
    if (*earlier != '\0' && strcmp(earlier, checksum.text) != 0 &&
        path_join(&print, gallery->folder, PRINT_FOLDER, "", &unused) == STATUS_OK &&
        access(print.text, F_OK) == 0) {
        notice("warning: the figures in %s show earlier results", print.text);
    }
    json_add_text(gallery->json, "data_checksum", checksum.text);
}

Status gallery_finish(Gallery *gallery, Status status, Error *error) {
    TRY_OUT(status);
    if (!gallery->look.for_print) {
        watch_print_folder(gallery);
        TRY_OUT(settle_earlier(gallery, error));
        TRY_OUT(json_write(gallery->json, gallery->folder, MANIFEST_NAME, error));
    }
    status = gallery->failure;
    if (status != STATUS_OK) {
        *error = gallery->cause;
    }
out:
    gallery_free(gallery);
    return status;
}

void gallery_free(Gallery *gallery) {
    cJSON_Delete(gallery->json);
    gallery->json = NULL;
    manifest_free(&gallery->earlier);
}
