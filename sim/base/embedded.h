/* The files under plots/, built into the program. */
#ifndef SIM_BASE_EMBEDDED_H
#define SIM_BASE_EMBEDDED_H

#include <stddef.h>
#include <string.h>

typedef struct {
    const char *path; /* from the top of the source tree */
    const char *text;
} Embedded;

/* Ends with a NULL path. */
extern const Embedded embedded_files[];

/* The text of a file, or NULL. */
static inline const char *embedded_text(const char *path) {
    const Embedded *file = embedded_files;
    while (file->path != NULL && strcmp(file->path, path) != 0) {
        file++;
    }
    return file->text;
}

#endif
