#include "sim/cli/help.h"

#include <errno.h>
#include <string.h>

enum { WIDTH = 100, OPTION_COLUMN = 24 };

/* Goes on from `column`, to which later lines are indented. */
static void print_wrapped(const char *text, int column, FILE *stream) {
    int at = column;
    while (*text != '\0') {
        int length = (int)strcspn(text, " ");
        if (at > column && at + 1 + length > WIDTH) {
            at = fprintf(stream, "\n%*s", column, "") - 1;
        }
        at += fprintf(stream, "%s%.*s", at > column ? " " : "", length, text);
        text += length + (text[length] == ' ');
    }
    fputc('\n', stream);
}

/* Shows the program under the name that it was called by. */
static void print_example(const char *example, int indent, FILE *stream) {
    const char *name = "simulate ";
    fprintf(stream, "%*s$ ", indent, "");
    for (const char *at = example; *at != '\0'; at++) {
        if (strncmp(at, name, strlen(name)) == 0) {
            fprintf(stream, "%s ", program_invocation_short_name);
            at += strlen(name) - 1;
        } else if (*at == '\n') {
            fprintf(stream, "\n%*s$ ", indent, "");
        } else {
            fputc(*at, stream);
        }
    }
    fputc('\n', stream);
}

static void print_options(const Command *command, FILE *stream) {
    for (const Option *const *option = command->options; *option != NULL; option++) {
        int used = fprintf(stream, "  %s%s%s", (*option)->flag, (*option)->value ? " " : "",
                           (*option)->value ? (*option)->value : "");
        if (used + 2 > OPTION_COLUMN) {
            fputc('\n', stream);
            used = 0;
        }
        fprintf(stream, "%*s", OPTION_COLUMN - used, "");
        print_wrapped((*option)->help, OPTION_COLUMN, stream);
    }
}

void help_command(const Command *command, FILE *stream) {
    fprintf(stream, "Usage: %s %s [OPTION]... %s\n", program_invocation_short_name,
            command == &command_run ? "[run]" : command->name, command->operands);
    print_wrapped(command->summary, 0, stream);
    if (command->options[0] != NULL) {
        fputs("\nOptions:\n", stream);
        print_options(command, stream);
    }
    fputs("\nExamples:\n", stream);
    print_example(command->example, 2, stream);
}

void help_overview(FILE *stream) {
    const char *program = program_invocation_short_name;
    fprintf(stream,
            "Usage: %s [OPTION]... CONFIG\n"
            "  or:  %s COMMAND [OPTION]... [ARGUMENT]...\n"
            "A Monte-Carlo workbench for the information theory of data deduplication.\n\n"
            "Commands (each has its own --help):\n",
            program, program);
    for (const Command *const *command = commands; *command != NULL; command++) {
        fprintf(stream, "  %-10s", (*command)->name);
        print_wrapped((*command)->summary, 12, stream);
        Text first =
            text_format("%.*s", (int)strcspn((*command)->example, "\n"), (*command)->example);
        print_example(first.text, 12, stream);
    }
    fputs("\nOptions for running a config:\n", stream);
    print_options(&command_run, stream);
    fputs("  --help                Show this help.\n"
          "  --version             Show the version.\n\n"
          "Exit status: 0 done, 1 could not finish, 2 bad usage or input, 3 a check is violated.\n",
          stream);
}
