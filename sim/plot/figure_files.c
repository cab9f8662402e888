#include "sim/plot/figure_files.h"

#include "sim/plot/gnuplot.h"
#include "sim/plot/manifest.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

#define FIRST_LINE "# Checksums, by which simulate knows to keep this file if you edit it: "

enum { SCRIPT = FIGURE_FORMATS, DATA, FILE_KINDS, CHECKSUM_DIGITS = 16 };

static const char *extension_of(int kind) {
    return kind == SCRIPT ? "gp" : kind == DATA ? "dat" : figure_extensions[kind];
}

/* An empty path, which names nothing, if it would be too long. */
static Path path_of(const char *folder, const char *name, int kind) {
    Path path;
    Error unused;
    Text suffix = text_format(".%s", extension_of(kind));
    return path_join(&path, folder, name, suffix.text, &unused) == STATUS_OK ? path : (Path){""};
}

static bool exists(const char *folder, const char *name, int kind) {
    return access(path_of(folder, name, kind).text, F_OK) == 0;
}

/* NULL if it cannot be read. The caller frees it. */
static char *read_text(const FigureFiles *files, int kind) {
    Bytes bytes = {0};
    Error unused;
    if (file_read(path_of(files->folder, files->name, kind).text, SIZE_MAX, &bytes, &unused) !=
        STATUS_OK) {
        free(bytes.data);
        return NULL;
    }
    return bytes.data;
}

Text figure_checksums(const char *script, const char *data) {
    return text_format("%016" PRIx64 " %016" PRIx64, XXH3_64bits(script, strlen(script)),
                       XXH3_64bits(data, strlen(data)));
}

/* For a script with no checksums. gallery.json is written after the figures. */
static bool is_newer_than_manifest(const FigureFiles *files) {
    struct stat script, manifest;
    Path path;
    Error unused;
    if (path_join(&path, files->folder, MANIFEST_NAME, "", &unused) != STATUS_OK ||
        stat(path.text, &manifest) != 0 ||
        stat(path_of(files->folder, files->name, SCRIPT).text, &script) != 0) {
        return true;
    }
    return script.st_mtim.tv_sec != manifest.st_mtim.tv_sec
               ? script.st_mtim.tv_sec > manifest.st_mtim.tv_sec
               : script.st_mtim.tv_nsec > manifest.st_mtim.tv_nsec;
}

FigureFiles figure_files_find(const char *folder, const char *name) {
    FigureFiles files = {.folder = folder, .name = name};
    for (int format = 0; format < FIGURE_FORMATS; format++) {
        files.pictures |= (unsigned)exists(folder, name, format) << format;
    }
    char *script = read_text(&files, SCRIPT), *data = read_text(&files, DATA);
    const char *end = script != NULL ? strchr(script, '\n') : NULL;
    if (end != NULL && strncmp(script, FIRST_LINE, strlen(FIRST_LINE)) == 0) {
        const char *start = script + strlen(FIRST_LINE);
        files.checksums = text_format("%.*s", (int)(end - start), start);
        files.edited =
            strncmp(files.checksums.text, figure_checksums(end + 1, data != NULL ? data : "").text,
                    data != NULL ? sizeof(Text) : CHECKSUM_DIGITS) != 0;
    } else {
        files.edited = script != NULL && is_newer_than_manifest(&files);
    }
    free(script);
    free(data);
    return files;
}

Status figure_files_write(const FigureFiles *files, const char *script, const char *data,
                          Error *error) {
    Output output;
    TRY(output_open_in(&output, files->folder, text_format("%s.dat", files->name).text, error));
    fputs(data, output.stream);
    TRY(output_commit(&output, error));
    TRY(output_open_in(&output, files->folder, text_format("%s.gp", files->name).text, error));
    fprintf(output.stream, FIRST_LINE "%s\n%s", figure_checksums(script, data).text, script);
    return output_commit(&output, error);
}

static Text unused_name(const FigureFiles *files) {
    for (int number = 1;; number++) {
        Text name = text_format(number > 1 ? "%s_edited_%d" : "%s_edited", files->name, number);
        bool taken = false;
        for (int kind = 0; kind < FILE_KINDS; kind++) {
            taken |= exists(files->folder, name.text, kind);
        }
        if (!taken) {
            return name;
        }
    }
}

/* The copy reads the data of its own name, and draws the pictures of that name. */
static Status copy_script(const FigureFiles *files, const char *name, Error *error) {
    Status status = STATUS_OK;
    Text line = text_format("\nname = '%s'", files->name);
    Bytes script = {0};
    Output output;
    TRY_OUT(file_read(path_of(files->folder, files->name, SCRIPT).text, SIZE_MAX, &script, error));
    TRY_OUT(output_open_in(&output, files->folder, text_format("%s.gp", name).text, error));
    const char *found = strstr(script.data, line.text);
    size_t before = found != NULL ? (size_t)(found - script.data) + strlen(line.text) - 1 : 0;
    fwrite(script.data, 1, before, output.stream);
    fputs(found != NULL ? name + strlen(files->name) : "", output.stream);
    fwrite(script.data + before, 1, script.count - before, output.stream);
    status = output_commit(&output, error);
out:
    free(script.data);
    return status;
}

static Status set_aside(const FigureFiles *files, Error *error) {
    Text name = unused_name(files);
    TRY(copy_script(files, name.text, error));
    for (int kind = 0; kind < FILE_KINDS; kind++) {
        Path path = path_of(files->folder, files->name, kind);
        if (kind != SCRIPT && exists(files->folder, files->name, kind) &&
            rename(path.text, path_of(files->folder, name.text, kind).text) != 0) {
            return FAIL(error, STATUS_FAILED, "%.1000s: cannot rename: %s", path.text,
                        strerror(errno));
        }
    }
    notice("warning: %s or its data was edited, so it is kept as %s.gp, with its data and pictures",
           path_of(files->folder, files->name, SCRIPT).text, name.text);
    return STATUS_OK;
}

Status figure_files_clear(const FigureFiles *files, Error *error) {
    if (files->edited) {
        TRY(set_aside(files, error));
    }
    for (int kind = 0; kind < FILE_KINDS; kind++) {
        (void)unlink(path_of(files->folder, files->name, kind).text);
    }
    return STATUS_OK;
}
