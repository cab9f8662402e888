#include "sim/plot/manifest.h"

#include "sim/base/files.h"

static Status read_rows(ManifestFigure *figure, const cJSON *rows) {
    const cJSON *row = NULL, *cell = NULL;
    cJSON_ArrayForEach(row, rows) {
        Text cells = {""};
        cJSON_ArrayForEach(cell, row) {
            text_append(&cells, "%s%s", cell != row->child ? "\t" : "",
                        cJSON_IsString(cell) ? cell->valuestring : "");
        }
        TRY(ARRAY_PUSH(&figure->rows, cells));
    }
    return STATUS_OK;
}

Status manifest_read(Manifest *manifest, const char *folder, Error *error) {
    const cJSON *item = NULL;
    Path path;
    *manifest = (Manifest){0};
    TRY(path_join(&path, folder, MANIFEST_NAME, "", error));
    TRY(json_read(path.text, &manifest->document, error));
    manifest->title = json_text(manifest->document, "title");
    manifest->description = json_text(manifest->document, "description");
    manifest->command = json_text(manifest->document, "command");
    cJSON_ArrayForEach(item, json_get(manifest->document, "links")) {
        TRY(ARRAY_PUSH(&manifest->links,
                       (ManifestLink){json_text(item, "file"), json_text(item, "label")}));
    }
    cJSON_ArrayForEach(item, json_get(manifest->document, "figures")) {
        ManifestFigure figure = {.name = json_text(item, "name"),
                                 .caption = json_text(item, "caption")};
        TRY(ARRAY_PUSH(&manifest->figures, figure));
        TRY(read_rows(&manifest->figures.data[manifest->figures.count - 1],
                      json_get(item, "rows")));
    }
    return STATUS_OK;
}

void manifest_free(Manifest *manifest) {
    ARRAY_FOR_EACH(figure, &manifest->figures) {
        free(figure->rows.data);
    }
    free(manifest->figures.data);
    free(manifest->links.data);
    cJSON_Delete(manifest->document);
    *manifest = (Manifest){0};
}
