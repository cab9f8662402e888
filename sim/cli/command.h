/* A command is one file, sim/commands/NAME.c, that defines `const Command command_NAME`. The build
 * lists them. The same descriptors drive parsing, help, the man page and completion. */
#ifndef SIM_CLI_COMMAND_H
#define SIM_CLI_COMMAND_H

#include "model/base/array.h"
#include "model/parameter.h"
#include "sim/base/text.h"

typedef struct {
    const char *flag;  /* "--out" or "-M" */
    const char *value; /* its value's name ("DIR") or choices ("a|b"); NULL for a switch */
    const char *help;
    bool repeats; /* may be given several times; the values are then joined by commas */
} Option;

typedef struct Arguments Arguments;

typedef struct {
    const char *name;
    const char *operands;         /* for the usage line: "CONFIG" */
    const char *summary;          /* one sentence */
    const char *example;          /* lines of shell, in which the program is called "simulate" */
    const Option *const *options; /* ends with NULL */
    size_t least_operands, most_operands;
    Status (*run)(const Arguments *arguments, Error *error);
} Command;

/* Ends with NULL. */
extern const Command *const commands[];

/* The command of `simulate CONFIG`. */
extern const Command command_run;

enum { COMMAND_MOST_OPTIONS = 24 };

typedef struct {
    const Option *option;
    const char *value; /* borrowed from argv */
} GivenOption;

struct Arguments {
    const Command *command;
    ARRAY(const char *) operands;
    char *values[COMMAND_MOST_OPTIONS]; /* by the command's options; "" for a switch */
    ARRAY(GivenOption) given; /* in order and not joined, for values that may hold a comma */
    bool wants_help;
    char *line; /* the whole command line, quoted for a shell */
};

/* By name, or NULL. */
const Command *command_find(const char *name);

/* Parses all of argv, the program's name included. Call arguments_free whatever the status. */
Status arguments_parse(Arguments *arguments, int argc, char **argv, Error *error);

/* The option's value, or NULL if it was not given or the command has no such option. */
const char *arguments_value(const Arguments *arguments, const Option *option);

static inline bool arguments_has(const Arguments *arguments, const Option *option) {
    return arguments_value(arguments, option) != NULL;
}

/* Reads a whole number within limits. Leaves `*value` alone if the option was not given. */
Status arguments_count(const Arguments *arguments, const Option *option, uint64_t least,
                       uint64_t most, uint64_t *value, Error *error);

/* The same for a parameter's value, which may have a unit if it is a length. */
Status arguments_parameter(const Arguments *arguments, const Option *option,
                           const Parameter *parameter, uint64_t *value, Error *error);

/* Finds what was typed for an option among some names, in any letter case. */
Status option_find(const Option *option, const char *typed, const char *const *names, size_t count,
                   size_t *index, Error *error);

/* For an option whose `value` lists choices: finds `typed` among them. */
Status option_choice(const Option *option, const char *typed, size_t *index, Error *error);

/* The same for the option's value. Leaves `*index` alone if the option was not given. */
Status arguments_choice(const Arguments *arguments, const Option *option, size_t *index,
                        Error *error);

void arguments_free(Arguments *arguments);

#endif
