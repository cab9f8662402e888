#include "sim/files/inputs.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <fts.h>
#include <string.h>
#include <unistd.h>

bool input_stat(const char *path, struct stat *found) {
    return (strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, found) : stat(path, found)) == 0;
}

/* Without O_NONBLOCK, a named pipe that has no writer yet could not be interrupted. */
int input_open(const char *path) {
    return strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                  : open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
}

Text input_name(const char *path) {
    size_t length = strlen(path), shown = min_u64(length, sizeof(Text) - 4);
    Text name = text_format("%s%s", shown < length ? "..." : "",
                            strcmp(path, "-") == 0 ? "standard input" : path + length - shown);
    for (char *at = name.text; *at != '\0'; at++) {
        *at = (char)(iscntrl((unsigned char)*at) ? '?' : *at);
    }
    return name;
}

Status input_refuse(const char *path, int cause, Error *error) {
    return FAIL(error, STATUS_BAD_INPUT, "%s: cannot read: %s", input_name(path).text,
                strerror(cause));
}

static Status add(Inputs *inputs, const char *path, const struct stat *found, Error *error) {
    bool standard = strcmp(path, "-") == 0;
    if (!standard && access(path, R_OK) != 0) {
        return input_refuse(path, errno, error);
    }
    for (size_t i = 0; standard && i < inputs->paths.count; i++) {
        if (strcmp(inputs->paths.data[i], "-") == 0) {
            return FAIL(error, STATUS_BAD_INPUT, "standard input can be read only once");
        }
    }
    TRY(ARRAY_RESERVE(&inputs->paths, inputs->paths.count + 1));
    if ((inputs->paths.data[inputs->paths.count] = strdup(path)) == NULL) {
        return STATUS_NO_MEMORY;
    }
    inputs->paths.count++;
    inputs->has_stream |= standard || !S_ISREG(found->st_mode);
    off_t skipped = standard ? lseek(STDIN_FILENO, 0, SEEK_CUR) : 0;
    if (S_ISREG(found->st_mode) && skipped >= 0 && skipped < found->st_size) {
        inputs->bytes += (uint64_t)(found->st_size - skipped);
    }
    return STATUS_OK;
}

Status inputs_add_file(Inputs *inputs, const char *path, Error *error) {
    struct stat found;
    if (!input_stat(path, &found)) {
        return input_refuse(path, errno, error);
    }
    return S_ISDIR(found.st_mode) ? input_refuse(path, EISDIR, error)
                                  : add(inputs, path, &found, error);
}

static int by_name(const FTSENT **a, const FTSENT **b) {
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static Status walk(Inputs *inputs, FTS *tree, const char *root, const char *excluded,
                   Error *error) {
    struct stat unwanted = {0};
    bool excludes = stat(excluded, &unwanted) == 0;
    for (FTSENT *entry = NULL; errno = 0, (entry = fts_read(tree)) != NULL;) {
        int kind = entry->fts_info;
        if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS || kind == FTS_DC) {
            return input_refuse(entry->fts_path, kind == FTS_DC ? ELOOP : entry->fts_errno, error);
        }
        if (kind == FTS_F) {
            TRY(add(inputs, entry->fts_path, entry->fts_statp, error));
        } else if (kind == FTS_D && excludes && same_file(entry->fts_statp, &unwanted)) {
            if (entry->fts_level == FTS_ROOTLEVEL) {
                return FAIL(error, STATUS_BAD_INPUT,
                            "%s: is also the folder for the results; choose another --out",
                            input_name(root).text);
            }
            (void)fts_set(tree, entry, FTS_SKIP);
        } else if (kind != FTS_D && kind != FTS_DP) {
            inputs->passed_over++;
        }
    }
    return errno == 0 ? STATUS_OK : input_refuse(root, errno, error);
}

Status inputs_add(Inputs *inputs, const char *path, const char *excluded, Error *error) {
    struct stat found;
    if (strcmp(path, "-") == 0 || stat(path, &found) != 0 || !S_ISDIR(found.st_mode)) {
        return inputs_add_file(inputs, path, error);
    }
    FTS *tree = fts_open((char *[]){(char *)path, NULL}, FTS_PHYSICAL | FTS_COMFOLLOW | FTS_NOCHDIR,
                         by_name);
    if (tree == NULL) {
        return input_refuse(path, errno, error);
    }
    Status status = walk(inputs, tree, path, excluded, error);
    fts_close(tree);
    return status;
}

void inputs_free(Inputs *inputs) {
    for (size_t i = 0; i < inputs->paths.count; i++) {
        free(inputs->paths.data[i]);
    }
    free(inputs->paths.data);
    *inputs = (Inputs){0};
}
