#include "sim/plot/gnuplot.h"

#include "sim/base/files.h"
#include "sim/base/process/machine.h"
#include "sim/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* The first with `keyentry`. */
#define LEAST_VERSION "5.2.6"

enum { POLL_MILLISECONDS = 50 };

const char *const figure_extensions[FIGURE_FORMATS] = {"svg", "pdf", "png"};

static const char *const terminals[FIGURE_FORMATS] = {"svg", "pdfcairo", "pngcairo"};

static const char *const endings[FIGURE_FORMATS] = {"</svg>", "%%EOF", "IEND"};

typedef struct {
    bool missing, succeeded;
    Text message; /* the last line that says anything */
} Outcome;

/* As an absolute path, since gnuplot starts in another folder, where a relative entry of PATH
 * would mean something else. */
static bool find_gnuplot(Path *program) {
    const char *entry = getenv("PATH");
    Path here = {""};
    bool knows_here = getcwd(here.text, sizeof here.text) != NULL;
    for (entry = entry != NULL ? entry : "/usr/bin:/bin";; entry++) {
        int size = (int)strcspn(entry, ":");
        bool relative = *entry != '/';
        struct stat found;
        int length = snprintf(program->text, PATH_MAX, "%s%s%.*s/gnuplot",
                              relative ? here.text : "", relative ? "/" : "", size, entry);
        if (length < PATH_MAX && (knows_here || !relative) && stat(program->text, &found) == 0 &&
            S_ISREG(found.st_mode) && access(program->text, X_OK) == 0) {
            return true;
        }
        entry += size;
        if (*entry == '\0') {
            return false;
        }
    }
}

/* Ours with one fixed locale: in an ASCII one, gnuplot warns at every plot. The caller frees it. */
static char **gnuplot_environment(void) {
    size_t count = 0;
    while (environ[count] != NULL) {
        count++;
    }
    char **variables = array_zeroed(count + 2, sizeof *variables);
    if (variables != NULL) {
        size_t used = 0;
        variables[used++] = "LC_ALL=C.UTF-8";
        for (size_t i = 0; i < count; i++) {
            if (strncmp(environ[i], "LC_ALL=", strlen("LC_ALL=")) != 0) {
                variables[used++] = environ[i];
            }
        }
    }
    return variables;
}

/* Returns an errno. In a group of its own, a Ctrl-C meant for the trials does not end gnuplot. */
static int spawn(const char *folder, char *const argv[], int messages, pid_t *child) {
    char **variables = gnuplot_environment();
    if (variables == NULL) {
        return ENOMEM;
    }
    (void)signal(SIGCHLD, SIG_DFL); /* if it were ignored, there would be no status to wait for */
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_addchdir_np(&actions, folder);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, messages, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
    int cause = posix_spawn(child, argv[0], &actions, &attributes, argv, variables);
    free(variables);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

/* Reads to the end, or until `stop` is raised. */
static Text last_message(int pipe_end, const atomic_bool *stop) {
    Text line = {""}, last = {""};
    while (!stop_requested(stop)) {
        char bytes[512];
        if (poll(&(struct pollfd){.fd = pipe_end, .events = POLLIN}, 1, POLL_MILLISECONDS) <= 0) {
            continue;
        }
        ssize_t count = read(pipe_end, bytes, sizeof bytes);
        if (count <= 0) {
            break;
        }
        for (ssize_t i = 0; i < count; i++) {
            if (bytes[i] != '\n') {
                text_append(&line, "%c", bytes[i]);
            } else if (line.text[0] != '\0') {
                last = line;
                line.text[0] = '\0';
            }
        }
    }
    return line.text[0] != '\0' ? line : last;
}

/* Runs `commands` and then `script`, which may be NULL. */
static Status run(const char *folder, char *commands, char *script, const atomic_bool *stop,
                  Outcome *outcome, Error *error) {
    Path program;
    *outcome = (Outcome){.missing = !find_gnuplot(&program)};
    if (outcome->missing) {
        return STATUS_OK;
    }
    char *const argv[] = {program.text, "--default-settings", "-e", commands, script, NULL};
    int messages[2], ending = -1;
    pid_t child = 0;
    if (pipe2(messages, O_CLOEXEC) != 0) {
        return FAIL(error, STATUS_FAILED, "cannot run gnuplot: %s", strerror(errno));
    }
    int cause = spawn(folder, argv, messages[1], &child);
    close(messages[1]);
    outcome->message = last_message(messages[0], stop);
    close(messages[0]);
    if (cause != 0) {
        return FAIL(error, STATUS_FAILED, "cannot run gnuplot: %s", strerror(cause));
    }
    bool stopped = stop_requested(stop);
    if (stopped) {
        (void)kill(-child, SIGKILL);
    }
    outcome->succeeded = waitpid(child, &ending, 0) == child && ending == 0;
    return stopped ? FAIL(error, STATUS_INTERRUPTED,
                          "interrupted while plotting; only plots are missing from %.1000s", folder)
                   : STATUS_OK;
}

Status gnuplot_check(unsigned formats, Error *error) {
    Text question = text_format("print sprintf('version %%.1f.%%s with', GPVAL_VERSION, "
                                "GPVAL_PATCHLEVEL)");
    for (FigureFormat format = 0; format < FIGURE_FORMATS; format++) {
        text_append(&question, " . (strstrt(GPVAL_TERMINALS, ' %s ') > 0 ? ' %s' : '')",
                    terminals[format], terminals[format]);
    }
    Outcome outcome = {0};
    char version[32];
    if (formats != 0) {
        TRY(run("/", question.text, NULL, NULL, &outcome, error));
    }
    if (!outcome.succeeded || sscanf(outcome.message.text, "version %31s with", version) != 1) {
        return STATUS_OK;
    }
    if (strverscmp(version, LEAST_VERSION) < 0) {
        return FAIL(error, STATUS_FAILED,
                    "plots need gnuplot " LEAST_VERSION
                    " or later, not %s; --no-plots does without",
                    version);
    }
    for (FigureFormat format = 0; format < FIGURE_FORMATS; format++) {
        if (formats >> format & 1 && strstr(outcome.message.text, terminals[format]) == NULL) {
            return FAIL(error, STATUS_FAILED,
                        "this gnuplot cannot draw %s, as it was built without the terminal %s",
                        figure_extensions[format], terminals[format]);
        }
    }
    return STATUS_OK;
}

static bool is_complete(const char *path, FigureFormat format) {
    char tail[32];
    FILE *file = fopen(path, "rbe");
    bool complete = file != NULL && fseek(file, -(long)sizeof tail, SEEK_END) == 0 &&
                    fread(tail, 1, sizeof tail, file) == sizeof tail &&
                    memmem(tail, sizeof tail, endings[format], strlen(endings[format])) != NULL;
    if (file != NULL) {
        fclose(file);
    }
    return complete;
}

Status gnuplot_run(const char *folder, const char *name, FigureFormat format, bool *missing,
                   Error *error) {
    const char *extension = figure_extensions[format];
    Text script = text_format("./%s.gp", name), draft = text_format(".%s.%s.tmp", name, extension);
    Text setup = text_format("format='%s'; output='./%s'", extension, draft.text);
    Path temporary, final;
    Outcome outcome;
    TRY(path_join(&temporary, folder, draft.text, "", error));
    TRY(path_join(&final, folder, name, text_format(".%s", extension).text, error));
    Status status =
        run(folder, setup.text, script.text, machine_catch_interrupts(), &outcome, error);
    const char *message = outcome.message.text;
    *missing = outcome.missing;
    if (status != STATUS_OK || *missing) {
        (void)unlink(temporary.text);
    } else if (!outcome.succeeded || !is_complete(temporary.text, format) ||
               rename(temporary.text, final.text) != 0) {
        (void)unlink(temporary.text);
        status = FAIL(error, STATUS_FAILED, "%.1000s: gnuplot could not draw it: %s", final.text,
                      *message != '\0' ? message : "the file is incomplete");
    } else if (*message != '\0') {
        notice("warning: gnuplot: %s", message);
    }
    return status;
}
