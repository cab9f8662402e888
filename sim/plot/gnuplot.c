#include "sim/plot/gnuplot.h"

#include "sim/base/files.h"
#include "sim/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *const extensions[FIGURE_FORMATS] = {"svg", "pdf", "png"};

static const char *const endings[FIGURE_FORMATS] = {"</svg>", "%%EOF", "IEND"};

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
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    posix_spawn_file_actions_addchdir_np(&actions, folder);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, messages, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, messages, STDERR_FILENO);
    int cause = posix_spawnp(child, argv[0], &actions, &attributes, argv, variables);
    free(variables);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

/* Reads to the end, and keeps the last line that says anything. */
static Text last_message(int pipe_end) {
    Text line, last = {""};
    FILE *stream = fdopen(pipe_end, "r");
    while (stream != NULL && fgets(line.text, sizeof line.text, stream) != NULL) {
        line.text[strcspn(line.text, "\n")] = '\0';
        last = line.text[0] != '\0' ? line : last;
    }
    (void)(stream != NULL ? fclose(stream) : close(pipe_end));
    return last;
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
    const char *extension = extensions[format];
    Text script = text_format("./%s.gp", name), draft = text_format(".%s.%s.tmp", name, extension);
    Text setup = text_format("format='%s'; output='./%s'", extension, draft.text);
    char *const argv[] = {"gnuplot", "--default-settings", "-e", setup.text, script.text, NULL};
    Path temporary, final;
    TRY(path_join(&temporary, folder, draft.text, "", error));
    TRY(path_join(&final, folder, name, text_format(".%s", extension).text, error));
    int messages[2], outcome = -1;
    pid_t child = 0;
    if (pipe2(messages, O_CLOEXEC) != 0) {
        return FAIL(error, STATUS_FAILED, "cannot run gnuplot: %s", strerror(errno));
    }
    int cause = spawn(folder, argv, messages[1], &child);
    close(messages[1]);
    Text message = last_message(messages[0]);
    if (cause != 0) {
        *missing = cause == ENOENT;
        return *missing ? STATUS_OK
                        : FAIL(error, STATUS_FAILED, "cannot run gnuplot: %s", strerror(cause));
    }
    if (waitpid(child, &outcome, 0) == child && outcome == 0 &&
        is_complete(temporary.text, format) && rename(temporary.text, final.text) == 0) {
        if (message.text[0] != '\0') {
            notice("warning: gnuplot: %s", message.text);
        }
        return STATUS_OK;
    }
    (void)unlink(temporary.text);
    return FAIL(error, STATUS_FAILED, "%.1000s: gnuplot could not draw it: %s", final.text,
                message.text[0] != '\0' ? message.text : "the file is incomplete");
}
