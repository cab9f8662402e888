#include "sim/base/files.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

Status bytes_append(Bytes *bytes, const void *data, size_t size) {
    if (size > 0) {
        TRY(ARRAY_RESERVE(bytes, bytes->count + size));
        memcpy(bytes->data + bytes->count, data, size);
        bytes->count += size;
    }
    return STATUS_OK;
}

static Status check_fit(int written, const char *name, Error *error) {
    return written >= 0 && written < PATH_MAX
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT, "%.200s...: the path is too long", name);
}

Status path_join(Path *path, const char *folder, const char *name, const char *suffix,
                 Error *error) {
    size_t length = strlen(folder);
    const char *slash = length == 0 || folder[length - 1] == '/' ? "" : "/";
    return check_fit(snprintf(path->text, PATH_MAX, "%s%s%s%s", folder, slash, name, suffix),
                     length > 0 ? folder : name, error);
}

Status stream_read(FILE *stream, const char *name, size_t limit, Bytes *bytes, Error *error) {
    enum { STEP = 1 << 16 };
    size_t got = 0;
    do {
        TRY(ARRAY_RESERVE(bytes, bytes->count + STEP + 1));
        got = fread(bytes->data + bytes->count, 1, STEP, stream);
        bytes->count += got;
        if (bytes->count > limit) {
            return FAIL(error, STATUS_BAD_INPUT, "%s: larger than the limit of %zu bytes", name,
                        limit);
        }
    } while (got == STEP);
    bytes->data[bytes->count] = '\0';
    return ferror(stream)
               ? FAIL(error, STATUS_BAD_INPUT, "%s: cannot read: %s", name, strerror(errno))
               : STATUS_OK;
}

Status file_read(const char *path, size_t limit, Bytes *bytes, Error *error) {
    FILE *stream = fopen(path, "rbe");
    if (stream == NULL) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: cannot read: %s", path, strerror(errno));
    }
    Status status = stream_read(stream, path, limit, bytes, error);
    fclose(stream);
    return status;
}

Status file_print(const char *folder, const char *name, FILE *stream, Error *error) {
    Path path;
    char block[BUFSIZ];
    TRY(path_join(&path, folder, name, "", error));
    FILE *file = fopen(path.text, "rbe");
    while (file != NULL && !feof(file) && !ferror(file) && !ferror(stream)) {
        fwrite(block, 1, fread(block, 1, sizeof block, file), stream);
    }
    Status status =
        file != NULL && !ferror(file)
            ? STATUS_OK
            : FAIL(error, STATUS_FAILED, "%.1500s: cannot read: %s", path.text, strerror(errno));
    if (file != NULL) {
        fclose(file);
    }
    return status;
}

/* Like mkdir -p. */
static Status folder_create(const char *folder, Error *error) {
    Path path;
    TRY(path_join(&path, folder, "", "", error));
    for (char *slash = path.text; *slash != '\0' && (slash = strchr(slash + 1, '/')) != NULL;) {
        struct stat found;
        *slash = '\0';
        int cause = mkdir(path.text, 0777) == 0 ? 0 : errno;
        if (stat(path.text, &found) != 0 || !S_ISDIR(found.st_mode)) {
            return FAIL(error, STATUS_FAILED, "%s: cannot create the folder: %s", folder,
                        strerror(cause == EEXIST ? ENOTDIR : cause));
        }
        *slash = '/';
    }
    return STATUS_OK;
}

Status folder_lock(const char *folder, int *lock, Error *error) {
    Path path;
    *lock = -1;
    TRY(folder_create(folder, error));
    TRY(path_join(&path, folder, ".lock", "", error));
    int file = open(path.text, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file < 0) {
        return FAIL(error, STATUS_FAILED, "%s: cannot write there: %s", folder, strerror(errno));
    }
    /* Some cluster file systems have no locks; a run there goes ahead without. */
    if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(file);
        return FAIL(error, STATUS_FAILED,
                    "%s: another run is using this folder; wait for it, or choose another --out",
                    folder);
    }
    *lock = file;
    return STATUS_OK;
}

static Status cannot_write(const Output *output, int cause, Error *error) {
    return FAIL(error, STATUS_FAILED, "%.1500s: cannot write: %s", output->path.text,
                strerror(cause));
}

Status output_open(Output *output, const char *path, Error *error) {
    const char *name = basename(path);
    output->stream = NULL;
    TRY(path_join(&output->path, "", path, "", error));
    TRY(check_fit(snprintf(output->temporary.text, PATH_MAX, "%.*s.%.200s.%d.tmp",
                           (int)(name - path), path, name, (int)getpid()),
                  path, error));
    (void)unlink(output->temporary.text);
    output->stream = fopen(output->temporary.text, "wbxe");
    return output->stream != NULL ? STATUS_OK : cannot_write(output, errno, error);
}

Status output_open_in(Output *output, const char *folder, const char *name, Error *error) {
    Path path;
    TRY(path_join(&path, folder, name, "", error));
    return output_open(output, path.text, error);
}

Status output_commit(Output *output, Error *error) {
    int cause = 0;
    if (fflush(output->stream) != 0 || ferror(output->stream) ||
        fsync(fileno(output->stream)) != 0) {
        cause = errno != 0 ? errno : EIO;
    }
    if (fclose(output->stream) != 0 && cause == 0) {
        cause = errno;
    }
    output->stream = NULL;
    if (cause == 0 && rename(output->temporary.text, output->path.text) != 0) {
        cause = errno;
    }
    if (cause != 0) {
        (void)unlink(output->temporary.text);
        return cannot_write(output, cause, error);
    }
    return STATUS_OK;
}

void output_discard(Output *output) {
    fclose(output->stream);
    output->stream = NULL;
    (void)unlink(output->temporary.text);
}
