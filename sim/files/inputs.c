#include "sim/files/inputs.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <string.h>
#include <sys/mount.h>
#include <unistd.h>

static bool is_standard(const char *path) {
    return strcmp(path, "-") == 0;
}

static void close_keeping_errno(int file) {
    int cause = errno;
    if (file >= 0) {
        close(file);
    }
    errno = cause;
}

/* The system takes PATH_MAX bytes at most. Opens folders along `*path` until the rest, which it
 * leaves there, is short enough. Returns the last of them, AT_FDCWD if none was needed, or -1. */
static int approach(const char **path) {
    int folder = AT_FDCWD;
    while (folder != -1 && strnlen(*path, PATH_MAX) == PATH_MAX) {
        const char *slash = memrchr(*path, '/', PATH_MAX - 1);
        if (slash == NULL) {
            break;
        }
        char head[PATH_MAX];
        snprintf(head, sizeof head, "%.*s/", (int)(slash - *path), *path);
        int next = openat(folder, head, O_PATH | O_DIRECTORY | O_CLOEXEC);
        close_keeping_errno(folder);
        folder = next;
        slash += strspn(slash, "/");
        *path = *slash != '\0' ? slash : ".";
    }
    return folder;
}

static bool stat_with(const char *path, int flags, struct stat *found) {
    int folder = approach(&path);
    bool exists = folder != -1 && fstatat(folder, path, found, flags) == 0;
    close_keeping_errno(folder);
    return exists;
}

bool input_stat(const char *path, struct stat *found) {
    return is_standard(path) ? fstat(STDIN_FILENO, found) == 0 : stat_with(path, 0, found);
}

bool input_stat_link(const char *path, struct stat *found) {
    return stat_with(path, AT_SYMLINK_NOFOLLOW, found);
}

/* Without O_NONBLOCK, a named pipe that has no writer yet could not be interrupted. */
int input_open(const char *path) {
    if (is_standard(path)) {
        return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    int folder = approach(&path);
    int file = folder != -1 ? openat(folder, path, O_RDONLY | O_NONBLOCK | O_CLOEXEC) : -1;
    close_keeping_errno(folder);
    return file;
}

static uint64_t nanoseconds(struct timespec time) {
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

FileVersion file_version(int file, const struct stat *found) {
    FileVersion version = {0};
    if (S_ISREG(found->st_mode)) {
        version = (FileVersion){found->st_ino, (uint64_t)found->st_size,
                                nanoseconds(found->st_mtim), nanoseconds(found->st_ctim)};
    } else if (S_ISBLK(found->st_mode)) {
        (void)ioctl(file, BLKGETSIZE64, &version.size);
    }
    return version;
}

bool input_is_unchanged(const Input *input, int file) {
    struct stat found;
    if (fstat(file, &found) != 0) {
        return false;
    }
    FileVersion version = file_version(file, &found);
    return memcmp(&version, &input->version, sizeof version) == 0;
}

Status input_check_unchanged(const Input *input, int file, Error *error) {
    return input_is_unchanged(input, file)
               ? STATUS_OK
               : FAIL(error, STATUS_FAILED, "%s: changed while it was being read",
                      input_name(input->path).text);
}

static size_t plain_size(const char *at) {
    return iscntrl((unsigned char)*at) ? 0 : text_character_size(at);
}

Text input_name(const char *path) {
    enum { ESCAPE_SIZE = 4, ROOM = sizeof(Text) - sizeof "..." };
    const char *at = is_standard(path) ? "standard input" : path;
    size_t needed = 0;
    for (const char *next = at; *next != '\0'; next += max_u64(plain_size(next), 1)) {
        needed += plain_size(next) > 0 ? plain_size(next) : ESCAPE_SIZE;
    }
    Text name = text_format("%s", needed > ROOM ? "..." : "");
    for (size_t size = 0; *at != '\0'; at += max_u64(size, 1)) {
        size = plain_size(at);
        if (needed > ROOM) {
            needed -= size > 0 ? size : ESCAPE_SIZE;
        } else if (size > 0) {
            text_append(&name, "%.*s", (int)size, at);
        } else {
            text_append(&name, "\\x%02x", (unsigned char)*at);
        }
    }
    return name;
}

Status input_refuse(const char *path, int cause, Error *error) {
    Status status = FAIL(error, STATUS_BAD_INPUT, "%s: cannot read: %s", input_name(path).text,
                         strerror(cause));
    errno = cause;
    return status;
}

bool input_has_vanished(int cause) {
    return cause == ENOENT || cause == ENOTDIR || cause == ESTALE;
}

void input_warn_skipped(const char *path, int cause) {
    if (input_has_vanished(cause)) {
        notice("warning: %s has vanished, and is skipped", input_name(path).text);
    } else {
        notice("warning: %s cannot be read, and is skipped: %s", input_name(path).text,
               strerror(cause));
    }
}

/* Opens a file or block device, to learn its version and the bytes that are left of it. One that
 * claims to be empty, as those of /proc do, is also read, since that costs no trip to a disk. */
static bool examine(const char *path, FileVersion *version, uint64_t *bytes) {
    struct stat found;
    int file = input_open(path);
    bool readable = file >= 0 && fstat(file, &found) == 0;
    if (readable) {
        off_t skipped = is_standard(path) ? lseek(file, 0, SEEK_CUR) : 0;
        *version = file_version(file, &found);
        *bytes = version->size - min_u64(version->size, (uint64_t)skipped);
        readable = version->size > 0 || pread(file, &(char){0}, 1, 0) >= 0 || errno == EAGAIN ||
                   errno == ESPIPE;
    }
    close_keeping_errno(file);
    return readable;
}

/* Opening a pipe would let its writer start, and closing it again would end that. */
static bool may_read(const char *path) {
    int folder = approach(&path);
    bool allowed = folder != -1 && faccessat(folder, path, R_OK, 0) == 0;
    close_keeping_errno(folder);
    return allowed;
}

Status inputs_add_file(Inputs *inputs, const char *path, Error *error) {
    struct stat found;
    if (!input_stat(path, &found)) {
        return input_refuse(path, errno, error);
    }
    if (S_ISDIR(found.st_mode)) {
        return input_refuse(path, EISDIR, error);
    }
    bool has_size = S_ISREG(found.st_mode) || S_ISBLK(found.st_mode);
    Input input = {.is_stream = is_standard(path) || !has_size};
    uint64_t bytes = 0;
    if (has_size ? !examine(path, &input.version, &bytes) : !is_standard(path) && !may_read(path)) {
        return input_refuse(path, errno, error);
    }
    TRY(ARRAY_RESERVE(&inputs->files, inputs->files.count + 1));
    if ((input.path = strdup(path)) == NULL) {
        return STATUS_NO_MEMORY;
    }
    inputs->files.data[inputs->files.count++] = input;
    inputs->bytes += bytes;
    inputs->has_stream |= input.is_stream;
    return STATUS_OK;
}

void inputs_free(Inputs *inputs) {
    ARRAY_FOR_EACH(input, &inputs->files) {
        free(input->path);
    }
    free(inputs->files.data);
    *inputs = (Inputs){0};
}
