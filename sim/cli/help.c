#include "sim/cli/help.h"

#include "model/laws/family.h"
#include "model/sources/kind.h"
#include "schemes/scheme.h"
#include "sim/base/files.h"
#include "sim/base/terminal.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

enum { OPTION_COLUMN = 24 };

const char help_summary[] =
    "A Monte-Carlo workbench for the information theory of data deduplication.";
const char help_exit_statuses[] =
    "0 done, 1 could not finish, 2 bad usage or input, 3 a check is violated.";

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

void help_example(const char *example, const char *program, const char *configs, int indent,
                  FILE *stream) {
    fprintf(stream, "%*s$ ", indent, "");
    for (const char *at = example; *at != '\0'; at++) {
        bool starts_word = at == example || strchr(" \n<(", at[-1]) != NULL;
        if (starts_word && starts_with(at, "simulate ")) {
            fputs(program, stream);
            at += strlen("simulate") - 1;
        } else if (starts_word && starts_with(at, "configs/")) {
            quote_shell(configs, stream);
            at += strlen("configs") - 1;
        } else if (*at == '\n') {
            fprintf(stream, "\n%*s$ ", indent, "");
        } else {
            fputc(*at, stream);
        }
    }
    fputc('\n', stream);
}

/* PREFIX/bin/PROGRAM has its configs in PREFIX/share, wherever PREFIX has been moved to. */
static Path find_configs(void) {
    Path program = {""}, configs;
    char *name = NULL;
    if (readlink("/proc/self/exe", program.text, sizeof program.text - 1) > 0 &&
        (name = strrchr(program.text, '/')) != NULL) {
        *name = '\0';
        Path beside;
        Error unused;
        if (path_join(&beside, program.text, "../share/dedup-simulate/configs", "", &unused) ==
                STATUS_OK &&
            realpath(beside.text, configs.text) != NULL) {
            return configs;
        }
    }
    return (Path){"configs"};
}

/* Shows the program under the name that it was called by. */
static void print_example(const char *example, int indent, FILE *stream) {
    help_example(example, program_invocation_short_name, find_configs().text, indent, stream);
}

/* Ends a line of `used` columns with its description. */
static void print_beside(int used, const char *description, FILE *stream) {
    if (used + 2 > OPTION_COLUMN) {
        fputc('\n', stream);
        used = 0;
    }
    fprintf(stream, "%*s", OPTION_COLUMN - used, "");
    terminal_wrap(description, OPTION_COLUMN, OPTION_COLUMN, stream);
}

/* In full, or as a power of ten if it is a large one. */
static Text number_text(uint64_t value) {
    Text text = text_format("%" PRIu64, value);
    size_t zeros = strspn(text.text + 1, "0");
    return zeros >= 6 && text.text[1 + zeros] == '\0' ? text_format("%ce%zu", text.text[0], zeros)
                                                      : text;
}

Text help_parameter(const Parameter *parameter) {
    Text text = text_format("%s%s (%s to %s%s", parameter->help,
                            parameter->unit != UNIT_NONE ? ", in bits" : "",
                            number_text(parameter->least).text, number_text(parameter->most).text,
                            parameter->unit == UNIT_WHOLE_BYTES ? ", a multiple of 8" : "");
    if (!parameter_is_required(parameter)) {
        text_append(&text, "; default: %s",
                    parameter->derived != NULL ? parameter->derived
                                               : number_text(parameter->preset).text);
    }
    text_append(&text, ")");
    return text;
}

static void print_part(const char *name, const char *help, ParameterList parameters, FILE *stream) {
    print_beside(fprintf(stream, "  %s", name), help, stream);
    for (size_t i = 0; i < parameters.count; i++) {
        print_beside(fprintf(stream, "    %s", parameters.data[i].name),
                     help_parameter(&parameters.data[i]).text, stream);
    }
}

void help_pairs(FILE *stream) {
    fputs("Chunkers, and where they cut:\n", stream);
    for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
        print_part((*chunker)->name, (*chunker)->help, (*chunker)->parameters, stream);
    }
    fputs("\nCoders, and what they spend bits on:\n", stream);
    for (const Coder *const *coder = coders; *coder != NULL; coder++) {
        print_part((*coder)->name, (*coder)->help, (*coder)->parameters, stream);
    }
}

void help_sources(FILE *stream) {
    fputs("Types of a source's length, besides a number and a table:\n", stream);
    for (const LawFamily *const *family = law_families; *family != NULL; family++) {
        print_part((*family)->name, (*family)->help, (*family)->parameters, stream);
    }
    for (const SourceKind *const *kind = source_kinds; *kind != NULL; kind++) {
        if (*kind != &source_kind_paper) {
            fputc('\n', stream);
            print_part((*kind)->name,
                       "a kind of source, chosen by giving it these keys:", (*kind)->parameters,
                       stream);
        }
    }
}

static void print_options(const Command *command, FILE *stream) {
    for (const Option *const *option = command->options; *option != NULL; option++) {
        int used = fprintf(stream, "  %s%s%s", (*option)->flag, (*option)->value ? " " : "",
                           (*option)->value ? (*option)->value : "");
        print_beside(used, (*option)->help, stream);
    }
}

void help_command(const Command *command, FILE *stream) {
    fprintf(stream, "Usage: %s %s [OPTION]... %s\n", program_invocation_short_name,
            command == &command_run ? "[run]" : command->name, command->operands);
    terminal_wrap(command->summary, 0, 0, stream);
    if (command->options[0] != NULL) {
        fputs("\nOptions:\n", stream);
        print_options(command, stream);
    }
    for (const Option *const *option = command->options; *option != NULL; option++) {
        if (strcmp((*option)->flag, "--chunker") == 0) {
            fputc('\n', stream);
            help_pairs(stream);
        }
    }
    if (command == &command_run) {
        fputc('\n', stream);
        help_sources(stream);
    }
    fputs("\nExamples:\n", stream);
    print_example(command->example, 2, stream);
}

void help_overview(FILE *stream) {
    const char *program = program_invocation_short_name;
    fprintf(stream,
            "Usage: %s [OPTION]... CONFIG\n"
            "  or:  %s [OPTION]... -A LIST -B LIST -L LIST\n"
            "  or:  %s COMMAND [OPTION]... [ARGUMENT]...\n"
            "%s\n\n"
            "Commands (each has its own --help):\n",
            program, program, program, help_summary);
    for (const Command *const *command = commands; *command != NULL; command++) {
        fprintf(stream, "  %-10s", (*command)->name);
        terminal_wrap((*command)->summary, 12, 12, stream);
        Text first =
            text_format("%.*s", (int)strcspn((*command)->example, "\n"), (*command)->example);
        print_example(first.text, 12, stream);
    }
    fputs("\nOptions for running a config:\n", stream);
    print_options(&command_run, stream);
    fputs("  --help                Show this help.\n"
          "  --version             Show the version.\n\n",
          stream);
    help_pairs(stream);
    fputc('\n', stream);
    help_sources(stream);
    fputc('\n', stream);
    terminal_line(stream, "Exit status: %s", help_exit_statuses);
}
