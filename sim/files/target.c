#include "sim/files/target.h"

#include "sim/base/process/machine.h"
#include "sim/files/inputs.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/statvfs.h>
#include <unistd.h>

static Status check_absent(const Target *target, Error *error) {
    struct stat found;
    return target->force || lstat(target->path.text, &found) != 0
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT, "%s: already exists; --force overwrites it",
                      target->name.text);
}

static Status cannot_write(const Target *target, Error *error) {
    return FAIL(error, STATUS_FAILED, "%s: cannot write: %s", target->name.text, strerror(errno));
}

/* A block device may have several names. */
static bool same_storage(const struct stat *a, const struct stat *b) {
    return S_ISBLK(a->st_mode) ? S_ISBLK(b->st_mode) && a->st_rdev == b->st_rdev
                               : S_ISREG(a->st_mode) && same_file(a, b);
}

Status target_choose(Target *target, const char *path, const char *input, bool force,
                     Error *error) {
    struct stat found = {0}, source = {0}, standard = {0}, link = {0};
    bool dash = strcmp(path, "-") == 0, has_standard = fstat(STDOUT_FILENO, &standard) == 0;
    bool exists = dash ? fstat(STDOUT_FILENO, &found) == 0 : stat(path, &found) == 0;
    bool from_file =
        input_stat(input, &source) && (S_ISREG(source.st_mode) || S_ISBLK(source.st_mode));
    *target = (Target){.kind = TARGET_FILE,
                       .name = dash ? text_format("standard output") : input_name(path),
                       .force = force,
                       .withheld = from_file ? ~source.st_mode & 077 : 0};
    TRY(path_join(&target->path, "", path, "", error));
    if (exists && (S_ISDIR(found.st_mode) || same_storage(&found, &source))) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: is %s; choose another output", target->name.text,
                    S_ISDIR(found.st_mode) ? "a folder" : "also the input");
    }
    /* /dev/stdout is a link, which may lead to a file that the shell has opened. */
    bool is_link = !dash && lstat(path, &link) == 0 && S_ISLNK(link.st_mode);
    if (dash || (is_link && exists && has_standard && same_file(&found, &standard))) {
        target->kind = TARGET_STANDARD;
        return STATUS_OK;
    }
    if (exists && !S_ISREG(found.st_mode)) {
        target->kind = TARGET_DEVICE;
        return S_ISBLK(found.st_mode) ? check_absent(target, error) : STATUS_OK;
    }
    TRY(check_absent(target, error));
    return is_link && exists && realpath(path, target->path.text) == NULL
               ? cannot_write(target, error)
               : STATUS_OK;
}

/* A closed terminal counts as an interrupt too, unless it is being ignored, as under nohup. */
static const atomic_bool *catch_interrupts(void) {
    const atomic_bool *stop = machine_catch_interrupts();
    struct sigaction action;
    if (sigaction(SIGHUP, NULL, &action) == 0 && action.sa_handler != SIG_IGN &&
        sigaction(SIGTERM, NULL, &action) == 0) {
        sigaction(SIGHUP, &action, NULL);
    }
    return stop;
}

Status target_open(Target *target, Error *error) {
    ByteSink *sink = &target->sink;
    *sink = (ByteSink){
        .stream = stdout, .name = target->name.text, .is_synced = target->kind == TARGET_FILE};
    if (target->kind == TARGET_DEVICE && !(sink->stream = fopen(target->path.text, "wbe"))) {
        return cannot_write(target, error);
    }
    if (target->kind != TARGET_FILE) {
        return STATUS_OK;
    }
    sink->stop = catch_interrupts();
    mode_t mask = umask(077);
    umask(mask | target->withheld);
    Status status = output_open(&target->output, target->path.text, error);
    umask(mask);
    sink->stream = target->output.stream;
    return status;
}

Status target_find_room(const Target *target, uint64_t bytes, uint64_t *room, Error *error) {
    int file = fileno(target->sink.stream);
    struct stat found;
    struct statvfs disk;
    if (fstat(file, &found) == 0 && S_ISBLK(found.st_mode)) {
        uint64_t size = file_version(file, &found).size;
        return bytes <= size
                   ? STATUS_OK
                   : FAIL(error, STATUS_FAILED, "%s: needs %s, and holds %s", target->name.text,
                          text_bytes((double)bytes).text, text_bytes((double)size).text);
    }
    if (target->kind != TARGET_FILE) {
        return STATUS_OK;
    }
    if (fstatvfs(file, &disk) == 0 && disk.f_blocks > 0) {
        *room = (uint64_t)disk.f_bfree * disk.f_frsize;
    }
    return bytes <= *room || (ftruncate(file, (off_t)bytes) == 0 && ftruncate(file, 0) == 0)
               ? STATUS_OK
               : cannot_write(target, error);
}

/* A block device reports a failed write only when it is told to finish. */
static Status close_device(const Target *target, Status status, Error *error) {
    FILE *stream = target->sink.stream;
    struct stat found;
    bool is_block = fstat(fileno(stream), &found) == 0 && S_ISBLK(found.st_mode);
    if (status == STATUS_OK && (fflush(stream) != 0 || (is_block && fsync(fileno(stream)) != 0))) {
        status = cannot_write(target, error);
    }
    return fclose(stream) != 0 && status == STATUS_OK ? cannot_write(target, error) : status;
}

Status target_close(Target *target, Status status, Error *error) {
    if (target->kind == TARGET_DEVICE) {
        return close_device(target, status, error);
    }
    if (target->kind != TARGET_FILE) {
        return status; /* main checks standard output */
    }
    if (status == STATUS_OK) {
        status =
            stop_requested(target->sink.stop) ? STATUS_INTERRUPTED : check_absent(target, error);
    }
    if (status != STATUS_OK) {
        output_discard(&target->output);
        return status;
    }
    return output_commit(&target->output, error);
}
