#include "sim/cli/help.h"
#include "sim/cli/options.h"
#include "sim/cluster/cluster.h"

#include <cJSON.h>
#include <errno.h>
#include <fcntl.h>
#include <gsl/gsl_errno.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* cJSON drops a member that it cannot allocate, which would give a wrong file. */
static void *allocate_or_exit(size_t size) {
    void *block = malloc(size);
    if (block == NULL) {
        notice("out of memory");
        exit(STATUS_FAILED);
    }
    return block;
}

/* Or else the next files to be opened would take the numbers of closed standard streams. Each is
 * opened the wrong way round, so that using it still fails. */
static Status occupy_closed_streams(Error *error) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0 &&
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY) != stream) {
            return FAIL(error, STATUS_FAILED, "/dev/null: cannot open: %s", strerror(errno));
        }
    }
    return STATUS_OK;
}

/* A filter ends when its reader does. A command that writes files finishes them, and that the rest
 * of its table went unread is no failure. */
static Status run_command(const Arguments *arguments, Error *error) {
    if (!options_write_files(arguments)) {
        return arguments->command->run(arguments, error);
    }
    (void)signal(SIGPIPE, SIG_IGN);
    Status status = arguments->command->run(arguments, error);
    struct pollfd output = {.fd = STDOUT_FILENO};
    (void)fflush(stdout);
    int cause = errno;
    if (poll(&output, 1, 0) == 1 && (output.revents & (POLLERR | POLLHUP)) != 0) {
        clearerr(stdout);
    }
    errno = cause;
    return status;
}

static Status dispatch(int argc, char **argv, Error *error) {
    const char *first = argc > 1 ? argv[1] : "";
    if (argc < 2) {
        return FAIL(
            error, STATUS_BAD_INPUT,
            "give a config file, a command, or a source such as -A 1000 -B 1e4 -L 1e4; see --help");
    }
    if (strcmp(first, "--version") == 0) {
        printf("dedup-simulate %s%s\n", VERSION, cluster_is_built_in() ? " (with MPI)" : "");
        return STATUS_OK;
    }
    if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0) {
        const Command *command = argc > 2 ? command_find(argv[2]) : NULL;
        if (command != NULL) {
            help_command(command, stdout);
        } else {
            help_overview(stdout);
        }
        return STATUS_OK;
    }
    Arguments arguments;
    Status status = arguments_parse(&arguments, argc, argv, error);
    if (status == STATUS_OK && arguments.wants_help) {
        help_command(arguments.command, stdout);
    } else if (status == STATUS_OK) {
        status = run_command(&arguments, error);
    }
    arguments_free(&arguments);
    return status;
}

/* Prints what went wrong, and returns the exit status. */
static int conclude(Status status, Error *error) {
    bool finished = status == STATUS_OK || status == STATUS_VIOLATED;
    if ((fflush(stdout) != 0 || ferror(stdout)) && finished) {
        status = FAIL(error, STATUS_FAILED, "standard output: cannot write: %s", strerror(errno));
    }
    if (status != STATUS_OK && error->message[0] != '\0') {
        notice("%s", error->message);
    } else if (status == STATUS_NO_MEMORY || status == STATUS_INTERRUPTED) {
        notice(status == STATUS_NO_MEMORY ? "out of memory" : "interrupted");
    }
    return (int)(status > STATUS_VIOLATED ? STATUS_FAILED : status);
}

int main(int argc, char **argv) {
    Error error = {""};
    gsl_set_error_handler_off();
    cJSON_InitHooks(&(cJSON_Hooks){allocate_or_exit, free});
    (void)signal(SIGXFSZ, SIG_IGN); /* a write past the size limit then fails like a full disk */
    bool leads = true;
    Status status = occupy_closed_streams(&error);
    status = status == STATUS_OK ? cluster_join(&leads, &error) : status;
    if (status == STATUS_OK && leads) {
        status = dispatch(argc, argv, &error);
    }
    int exit_status = conclude(status, &error);
    cluster_leave(exit_status);
    return exit_status;
}
