/* Turns the paths that a user names, folders included, into a list of inputs. */
#ifndef SIM_FILES_LISTING_H
#define SIM_FILES_LISTING_H

#include "sim/base/process/progress.h"
#include "sim/files/inputs.h"

/* A file or folder that could not be read. */
typedef struct {
    char *path;
    int cause; /* an errno */
} Skipped;

typedef struct {
    /* All borrowed, and set by the caller, who leaves the rest zero: */
    char *const *excludes; /* globs (docs/files_reference.md) */
    size_t exclude_count;
    const char *results_folder; /* is left out; may be NULL */
    Progress *progress;         /* may be NULL */

    Inputs inputs;
    ARRAY(Skipped) skipped;
    uint64_t excluded;    /* files and folders that a glob matched */
    uint64_t hard_links;  /* further names of a file or folder that is listed already */
    uint64_t passed_over; /* symbolic links, devices and the like inside folders */
    void *seen;           /* a tsearch() tree of the files and folders so far */
    bool has_standard_input;
} Listing;

/* Adds what inputs_add_file would, or the regular files under a folder: depth first, by the bytes
 * of their names, without following links. What cannot be read goes to `skipped`, but a `path` at
 * which there is nothing is STATUS_BAD_INPUT. */
Status listing_add(Listing *listing, const char *path, Error *error);

void listing_free(Listing *listing);

#endif
