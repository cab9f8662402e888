#include "sim/plot/manifest.h"

#include "sim/base/files.h"

static uint64_t count_of(const cJSON *checks, const char *key) {
    double count = json_number(checks, key);
    return count >= 0 && count <= UINT32_MAX ? (uint64_t)count : 0;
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
    const cJSON *checks = json_get(manifest->document, "checks");
    manifest->checks = (ManifestChecks){count_of(checks, "held"), count_of(checks, "inconclusive"),
                                        count_of(checks, "violated")};
    cJSON_ArrayForEach(item, json_get(manifest->document, "names")) {
        TRY(ARRAY_PUSH(&manifest->names, cJSON_IsString(item) ? item->valuestring : ""));
    }
    cJSON_ArrayForEach(item, json_get(manifest->document, "findings")) {
        TRY(ARRAY_PUSH(&manifest->findings, cJSON_IsString(item) ? item->valuestring : ""));
    }
    cJSON_ArrayForEach(item, json_get(manifest->document, "links")) {
        TRY(ARRAY_PUSH(&manifest->links,
                       (ManifestLink){json_text(item, "file"), json_text(item, "label")}));
    }
    cJSON_ArrayForEach(item, json_get(manifest->document, "figures")) {
        ManifestFigure figure = {json_text(item, "name"), json_text(item, "caption"),
                                 json_text(item, "drawn_from"), json_text(item, "checksums"),
                                 json_get(item, "rows")};
        if (json_get(item, "drawn_from") == NULL && manifest->links.count > 0) {
            figure.drawn_from = manifest->links.data[0].file;
        }
        TRY(ARRAY_PUSH(&manifest->figures, figure));
    }
    return STATUS_OK;
}

void manifest_free(Manifest *manifest) {
    free(manifest->names.data);
    free(manifest->findings.data);
    free(manifest->figures.data);
    free(manifest->links.data);
    cJSON_Delete(manifest->document);
    *manifest = (Manifest){0};
}
