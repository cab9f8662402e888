/* A folder's gallery.json, which gallery.c writes, read back. A text that it lacks is "". */
#ifndef SIM_PLOT_MANIFEST_H
#define SIM_PLOT_MANIFEST_H

#include "model/base/array.h"
#include "sim/base/json.h"
#include "sim/base/text.h"

#define MANIFEST_NAME "gallery.json"

typedef struct {
    const char *file, *label;
} ManifestLink;

typedef struct {
    const char *name, *caption;
    const char *drawn_from; /* a file in the folder, or "" */
    const char *checksums;  /* of its script and data */
    const cJSON *rows;      /* of its table, the heading first; each is an array of texts */
} ManifestFigure;

/* How many checks of a bound have each verdict. */
typedef struct {
    uint64_t held, inconclusive, violated;
} ManifestChecks;

typedef struct {
    cJSON *document; /* which the texts lie in */
    const char *title, *description, *command;
    ARRAY(const char *) names, findings; /* the names are the user's */
    ManifestChecks checks;
    ARRAY(ManifestLink) links;
    ARRAY(ManifestFigure) figures;
} Manifest;

/* Call manifest_free whatever the status. */
Status manifest_read(Manifest *manifest, const char *folder, Error *error);

void manifest_free(Manifest *manifest);

#endif
