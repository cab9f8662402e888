#include "sim/pipeline/keep.h"

#include "sim/base/files.h"
#include "sim/plot/manifest.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

typedef enum { MEASURED_NOTHING, MEASURED_SOURCES, MEASURED_FILES } Measured;

/* The file may be far too large to parse just for this. Only a row that was measured has a list of
 * `bits`, and the config, which may have a list of `files`, comes before the rows. */
static Measured measured_in(const char *path) {
    struct stat found;
    int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) {
        return MEASURED_NOTHING;
    }
    size_t size = fstat(file, &found) == 0 ? (size_t)found.st_size : 0;
    char *text = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    if (text == MAP_FAILED) {
        return MEASURED_NOTHING;
    }
    size_t bits = json_find_list(text, size, "bits");
    bool of_files = bits < size && json_find_list(text, bits, "files") < bits;
    munmap(text, size);
    return of_files ? MEASURED_FILES : bits < size ? MEASURED_SOURCES : MEASURED_NOTHING;
}

static Status create_subfolder(const char *folder, Path *kept, Error *error) {
    for (unsigned number = 1;; number++) {
        TRY(path_join(kept, folder, text_format("kept-%u", number).text, "", error));
        if (mkdir(kept->text, 0777) == 0) {
            return STATUS_OK;
        }
        if (errno != EEXIST) {
            return FAIL(error, STATUS_FAILED, "%.1500s: cannot create the folder: %s", kept->text,
                        strerror(errno));
        }
    }
}

/* A file that is not there is passed over. */
static Status move_file(const char *folder, const char *name, const char *kept, Error *error) {
    Path from, to;
    TRY(path_join(&from, folder, name, "", error));
    TRY(path_join(&to, kept, name, "", error));
    return rename(from.text, to.text) == 0 || errno == ENOENT
               ? STATUS_OK
               : FAIL(error, STATUS_FAILED, "%.1500s: cannot move it aside: %s", from.text,
                      strerror(errno));
}

static bool is_of_figure(const Manifest *manifest, const char *file) {
    ARRAY_FOR_EACH(figure, &manifest->figures) {
        size_t length = strlen(figure->name);
        if (length > 0 && strncmp(file, figure->name, length) == 0 && file[length] == '.') {
            return true;
        }
    }
    return false;
}

static Status move_figures(const char *folder, const char *kept, Error *error) {
    Status status = STATUS_OK;
    Manifest manifest;
    (void)manifest_read(&manifest, folder, &(Error){""});
    DIR *listing = opendir(folder);
    for (struct dirent *entry = NULL; listing != NULL && (entry = readdir(listing)) != NULL;) {
        if (is_of_figure(&manifest, entry->d_name)) {
            TRY_OUT(move_file(folder, entry->d_name, kept, error));
        }
    }
out:
    if (listing != NULL) {
        closedir(listing);
    }
    manifest_free(&manifest);
    return status;
}

Status keep_other_results(const char *folder, const Results *coming, Error *error) {
    const char *const names[] = {MANIFEST_NAME, "run.json", "results.csv", "results.json"};
    Path path, kept;
    TRY(path_join(&path, folder, "results.json", "", error));
    Measured present = measured_in(path.text);
    if (present == MEASURED_NOTHING ||
        (coming->measured && coming->of_files == (present == MEASURED_FILES))) {
        return STATUS_OK;
    }
    TRY(create_subfolder(folder, &kept, error));
    TRY(move_figures(folder, kept.text, error));
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        TRY(move_file(folder, names[i], kept.text, error));
    }
    notice("warning: %s held results measured on %s; they are now in %s", folder,
           present == MEASURED_FILES ? "files" : "random sources", kept.text);
    return STATUS_OK;
}
