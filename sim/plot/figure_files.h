/* A figure's files in a folder: NAME.gp, NAME.dat and the pictures. The script's first line has
 * checksums of the two, which tell later whether someone has edited them. */
#ifndef SIM_PLOT_FIGURE_FILES_H
#define SIM_PLOT_FIGURE_FILES_H

#include "sim/base/files.h"
#include "sim/base/text.h"

typedef struct {
    const char *folder, *name; /* borrowed */
    Text checksums;            /* as they were written; "" if the script or that line is missing */
    bool edited;
    unsigned pictures; /* a bit for each FigureFormat that is there */
} FigureFiles;

Text figure_checksums(const char *script, const char *data);

FigureFiles figure_files_find(const char *folder, const char *name);

Status figure_files_write(const FigureFiles *files, const char *script, const char *data,
                          Error *error);

/* Removes them all. If they were edited it renames them instead, and says so. */
Status figure_files_clear(const FigureFiles *files, Error *error);

#endif
