#include "sim/cli/command.h"

#include "sim/base/number.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

#define COMMAND(name) extern const Command command_##name;
#include "commands.inc"
#undef COMMAND

const Command *const commands[] = {
#define COMMAND(name) &command_##name,
#include "commands.inc"
    NULL};

const Command *command_find(const char *name) {
    const Command *const *command = commands;
    while (*command != NULL && strcmp((*command)->name, name) != 0) {
        command++;
    }
    return *command;
}

/* A first word that is neither a command nor a file may be a misspelt command. */
static Status check_for_misspelling(const char *word, Error *error) {
    const char *names[COUNT_OF(commands)];
    size_t count = 0;
    for (; commands[count] != NULL; count++) {
        names[count] = commands[count]->name;
    }
    if (word[0] == '-' || strpbrk(word, "./") != NULL || access(word, F_OK) == 0) {
        return STATUS_OK;
    }
    return FAIL(error, STATUS_BAD_INPUT, "'%s' is neither a command nor a config file%s",
                text_excerpt(word).text, text_suggestion(word, names, count).text);
}

static Status store_value(Arguments *arguments, size_t index, const char *value, Error *error) {
    const Option *option = arguments->command->options[index];
    char *earlier = arguments->values[index], *joined = NULL;
    if (earlier != NULL && !option->repeats) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: given twice", option->flag);
    }
    if (asprintf(&joined, "%s%s%s", earlier ? earlier : "", earlier ? "," : "", value) < 0) {
        return STATUS_NO_MEMORY;
    }
    free(earlier);
    arguments->values[index] = joined;
    return ARRAY_PUSH(&arguments->given, (GivenOption){option, value});
}

/* "-M 4 12", unless there is a file called 12. */
static Status check_for_spaced_list(const Option *option, const char *value, const char *next,
                                    Error *error) {
    bool is_count = next != NULL && isdigit((unsigned char)*next) &&
                    number_parse_in(UNIT_BITS, next, 0, UINT64_MAX, &(uint64_t){0}, &(Text){""});
    bool takes_list = option->repeats || strcmp(option->value, "LIST") == 0;
    if (!takes_list || !is_count || access(next, F_OK) == 0) {
        return STATUS_OK;
    }
    return FAIL(error, STATUS_BAD_INPUT, "%s: a list has commas and no spaces; write %s%s%s",
                option->flag, text_excerpt(value).text, value[strlen(value) - 1] == ',' ? "" : ",",
                text_excerpt(next).text);
}

/* Takes "--flag", "--flag VALUE", "--flag=VALUE", "-M VALUE" or "-MVALUE" from `*words`. */
static Status parse_option(Arguments *arguments, char ***words, Error *error) {
    const char *word = **words, *flags[COMMAND_MOST_OPTIONS];
    size_t length = word[1] == '-' ? strcspn(word, "=") : 2, count = 0;
    const char *value = word[length] == '\0' ? NULL : word + length + (word[length] == '=');
    for (; arguments->command->options[count] != NULL; count++) {
        const Option *option = arguments->command->options[count];
        flags[count] = option->flag;
        if (strlen(option->flag) != length || strncmp(option->flag, word, length) != 0) {
            continue;
        }
        if (option->value == NULL) {
            return value == NULL
                       ? store_value(arguments, count, "", error)
                       : FAIL(error, STATUS_BAD_INPUT, "%s: takes no value", option->flag);
        }
        if (value == NULL && (*words)[1] != NULL && strncmp((*words)[1], "--", 2) != 0) {
            value = *++*words;
        }
        if (value == NULL || *value == '\0') {
            return FAIL(error, STATUS_BAD_INPUT, "%s: needs a value (%s)", option->flag,
                        option->value);
        }
        TRY(check_for_spaced_list(option, value, (*words)[1], error));
        return store_value(arguments, count, value, error);
    }
    Text flag = text_format("%.*s", (int)strcspn(word, "="), word);
    return FAIL(error, STATUS_BAD_INPUT, "%s: unknown option '%s'%s", arguments->command->name,
                text_excerpt(flag.text).text, text_suggestion(flag.text, flags, count).text);
}

static Status quote_line(Arguments *arguments, char **argv) {
    size_t size = 0;
    FILE *stream = open_memstream(&arguments->line, &size);
    if (stream == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (char **word = argv; *word != NULL; word++) {
        fputs(word == argv ? "" : " ", stream);
        quote_shell(*word, stream);
    }
    return fclose(stream) == 0 ? STATUS_OK : STATUS_NO_MEMORY;
}

static Status check_operands(const Arguments *arguments, Error *error) {
    const Command *command = arguments->command;
    if (arguments->operands.count < command->least_operands) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: needs %s; see --help", command->name,
                    command->operands);
    }
    if (arguments->operands.count > command->most_operands) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: unexpected argument '%s'; see --help",
                    command->name,
                    text_excerpt(arguments->operands.data[command->most_operands]).text);
    }
    return STATUS_OK;
}

Status arguments_parse(Arguments *arguments, int argc, char **argv, Error *error) {
    const Command *named = argc > 1 ? command_find(argv[1]) : NULL;
    *arguments = (Arguments){.command = named != NULL ? named : &command_run};
    TRY(quote_line(arguments, argv));
    if (named == NULL && argc > 1) {
        TRY(check_for_misspelling(argv[1], error));
    }
    bool options_end = false;
    for (char **word = argv + 1 + (named != NULL); *word != NULL; word++) {
        if (options_end || (*word)[0] != '-' || (*word)[1] == '\0') {
            TRY(ARRAY_PUSH(&arguments->operands, *word));
        } else if (strcmp(*word, "--") == 0) {
            options_end = true;
        } else if (strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0) {
            arguments->wants_help = true;
            return STATUS_OK;
        } else {
            TRY(parse_option(arguments, &word, error));
        }
    }
    return check_operands(arguments, error);
}

const char *arguments_value(const Arguments *arguments, const Option *option) {
    for (size_t i = 0; arguments->command->options[i] != NULL; i++) {
        if (arguments->command->options[i] == option) {
            return arguments->values[i];
        }
    }
    return NULL;
}

Status arguments_count(const Arguments *arguments, const Option *option, uint64_t least,
                       uint64_t most, uint64_t *value, Error *error) {
    return arguments_parameter(arguments, option, &(Parameter){.least = least, .most = most}, value,
                               error);
}

Status arguments_parameter(const Arguments *arguments, const Option *option,
                           const Parameter *parameter, uint64_t *value, Error *error) {
    const char *text = arguments_value(arguments, option);
    Text cause;
    return text == NULL || number_parse_in(parameter->unit, text, parameter->least, parameter->most,
                                           value, &cause)
               ? STATUS_OK
               : FAIL(error, STATUS_BAD_INPUT, "%s: %s", option->flag, cause.text);
}

Status option_find(const Option *option, const char *typed, const char *const *names, size_t count,
                   size_t *index, Error *error) {
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(names[i], typed) == 0) {
            *index = i;
            return STATUS_OK;
        }
    }
    return FAIL(error, STATUS_BAD_INPUT, "%s: unknown value '%s'%s", option->flag,
                text_excerpt(typed).text, text_suggestion(typed, names, count).text);
}

Status option_choice(const Option *option, const char *typed, size_t *index, Error *error) {
    Text choices = text_format("%s", option->value);
    const char *names[16];
    size_t count = 0;
    for (char *rest = choices.text; rest != NULL && count < COUNT_OF(names); count++) {
        names[count] = strsep(&rest, "|");
    }
    return option_find(option, typed, names, count, index, error);
}

Status arguments_choice(const Arguments *arguments, const Option *option, size_t *index,
                        Error *error) {
    const char *typed = arguments_value(arguments, option);
    return typed == NULL ? STATUS_OK : option_choice(option, typed, index, error);
}

void arguments_free(Arguments *arguments) {
    for (size_t i = 0; i < COMMAND_MOST_OPTIONS; i++) {
        free(arguments->values[i]);
    }
    free(arguments->operands.data);
    free(arguments->given.data);
    free(arguments->line);
    *arguments = (Arguments){0};
}
