#include "sim/results/folder.h"

#include "sim/base/files.h"
#include "sim/base/json.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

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

Status results_check_replaceable(const char *folder, Measured coming, Error *error) {
    Path path;
    TRY(path_join(&path, folder, "results.json", "", error));
    Measured present = measured_in(path.text);
    return present == MEASURED_NOTHING || present == coming
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT,
                      "%.1500s: holds what was measured on %s, which this command would replace; "
                      "choose another --out, or give --force",
                      path.text, present == MEASURED_FILES ? "files" : "random sources");
}
