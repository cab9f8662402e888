#include "sim/plot/figures.h"

Status figures_draw(const cJSON *results, const char *folder, unsigned formats, const char *command,
                    Error *error) {
    const cJSON *config = json_get(results, "config");
    Gallery gallery = gallery_start(folder, formats, json_text(config, "title"),
                                    json_text(config, "description"), command);
    gallery_link(&gallery, "results.json", "results.json");
    gallery_link(&gallery, "results.csv", "results.csv");
    return gallery_finish(&gallery, STATUS_OK, error);
}
