/* Prints what the installed files need to know of the commands, from their descriptors.
 *   describe manual PREFIX   the man page
 *   describe completion      the table that completion.bash reads
 *   describe schema FILE     the schema of configs in FILE, brought up to date */
#include "model/laws/family.h"
#include "sim/base/files.h"
#include "sim/cli/help.h"
#include "sim/cli/options.h"
#include "sim/cli/schema.h"

#include <string.h>

#define PROGRAM "dedup-simulate"

/* Writes text so that roff prints it as it is, and so that it can be copied into a shell. */
static void put_roff(const char *text) {
    static const char *const escapes[128] = {
        ['\\'] = "\\e",  ['-'] = "\\-",   ['\''] = "\\(aq", ['`'] = "\\(ga",
        ['"'] = "\\(dq", ['^'] = "\\(ha", ['~'] = "\\(ti"};
    for (const char *at = text; *at != '\0'; at++) {
        unsigned char byte = (unsigned char)*at;
        if (byte == '.' && (at == text || at[-1] == '\n')) {
            fputs("\\&", stdout);
        }
        if (byte < COUNT_OF(escapes) && escapes[byte] != NULL) {
            fputs(escapes[byte], stdout);
        } else {
            putchar(byte);
        }
    }
}

/* `before` and `after` are roff already. */
static void put_between(const char *before, const char *text, const char *after) {
    fputs(before, stdout);
    put_roff(text);
    fputs(after, stdout);
}

/* Holds what is written to its stream until it can be made safe for roff. */
typedef struct {
    char *text;
    size_t size;
    FILE *stream;
} Capture;

static Status capture_start(Capture *capture) {
    capture->text = NULL;
    capture->stream = open_memstream(&capture->text, &capture->size);
    return capture->stream != NULL ? STATUS_OK : STATUS_FAILED;
}

static Status capture_put(Capture *capture, const char *before, const char *after) {
    Status status = fclose(capture->stream) == 0 ? STATUS_OK : STATUS_FAILED;
    if (status == STATUS_OK) {
        put_between(before, capture->text, after);
    }
    free(capture->text);
    return status;
}

static Status put_command(const Command *command, const char *configs) {
    put_between(".SS ", command->name, "\n");
    put_between("\\fBdedup\\-simulate ", command->name, "\\fR [\\fIOPTION\\fR]...");
    put_between(" \\fI", command->operands, "\\fR\n.PP\n");
    put_between("", command->summary, "\n");
    for (const Option *const *option = command->options; *option != NULL; option++) {
        put_between(".TP\n\\fB", (*option)->flag, "\\fR");
        if ((*option)->value != NULL) {
            put_between(" \\fI", (*option)->value, "\\fR");
        }
        put_between("\n", (*option)->help, "\n");
    }
    Capture example;
    TRY(capture_start(&example));
    help_example(command->example, PROGRAM, configs, 0, example.stream);
    return capture_put(&example, ".PP\nFor example:\n.PP\n.EX\n", ".EE\n");
}

static Status put_manual(const char *prefix) {
    Text configs = text_format("%s/share/" PROGRAM "/configs", prefix);
    puts(".TH DEDUP\\-SIMULATE 1 \"\" \"dedup\\-simulate " VERSION "\" \"User Commands\"\n"
         ".nh\n.ad l\n"
         ".SH NAME\n"
         "dedup\\-simulate \\- simulate data deduplication and check its bounds\n"
         ".SH SYNOPSIS\n"
         "\\fBdedup\\-simulate\\fR [\\fIOPTION\\fR]... \\fICONFIG\\fR\n.br\n"
         "\\fBdedup\\-simulate\\fR \\fICOMMAND\\fR [\\fIOPTION\\fR]... [\\fIARGUMENT\\fR]...\n"
         ".SH DESCRIPTION");
    put_between("", help_summary, "\n");
    puts("It draws sequences from the source model that a JSON config describes, encodes them\n"
         "with fixed-length, variable-length and multi-chunk deduplication, and compares the\n"
         "rates with the entropy and the theorems.\n"
         "Tables go to standard output, and progress and messages to standard error.\n"
         ".SH OPTIONS\n"
         ".TP\n\\fB\\-h\\fR, \\fB\\-\\-help\\fR\nShow the commands or, after one, its options.\n"
         ".TP\n\\fB\\-\\-version\\fR\nShow the version.\n"
         ".SH COMMANDS");
    TRY(put_command(&command_run, configs.text));
    for (const Command *const *command = commands; *command != NULL; command++) {
        if (*command != &command_run) {
            TRY(put_command(*command, configs.text));
        }
    }
    Capture pairs;
    TRY(capture_start(&pairs));
    help_pairs(pairs.stream);
    fputc('\n', pairs.stream);
    help_sources(pairs.stream);
    TRY(capture_put(&pairs, ".SH CHUNKERS, CODERS AND SOURCES\n.EX\n", ".EE\n"));
    put_between(".SH EXIT STATUS\n", help_exit_statuses, "\n");
    put_between(".SH FILES\n.nf\nConfigs and their schema: \\fI", configs.text, "\\fR\n");
    put_between("The manual: \\fI", prefix, "/share/doc/dedup\\-simulate\\fR\n.fi\n");
    puts(".SH SEE ALSO\n"
         "\\fBgnuplot\\fR(1), which draws the plots.\n.PP\n"
         "U. Niesen, \\fIAn Information-Theoretic Analysis of Deduplication\\fR,\n"
         "arXiv:1701.04451.");
    return STATUS_OK;
}

static void put_row(const char *command, const char *flag, const char *takes) {
    fputs("    ", stdout);
    quote_shell(text_format("%s %s %s", command, flag, takes != NULL ? takes : "").text, stdout);
    putchar('\n');
}

static void put_part(const char *flag, const char *name, ParameterList parameters) {
    Text keys = {""};
    for (size_t i = 0; i < parameters.count; i++) {
        text_append(&keys, "%s= ", parameters.data[i].name);
    }
    put_row(flag, name, keys.text);
}

static void put_completion(void) {
    puts("_dedup_simulate_table=(");
    for (const Command *const *command = commands; *command != NULL; command++) {
        put_row((*command)->name, "operands", (*command)->operands);
        for (const Option *const *option = (*command)->options; *option != NULL; option++) {
            put_row((*command)->name, (*option)->flag, (*option)->value);
        }
    }
    for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
        put_part(option_chunkers.flag, (*chunker)->name, (*chunker)->parameters);
    }
    for (const Coder *const *coder = coders; *coder != NULL; coder++) {
        put_part(option_coders.flag, (*coder)->name, (*coder)->parameters);
    }
    for (const LawFamily *const *family = law_families; *family != NULL; family++) {
        put_part(option_L.flag, (*family)->name, (*family)->parameters);
    }
    puts(")");
}

static Status put_schema(const char *path) {
    Bytes schema = {0};
    Error error;
    bool done = file_read(path, SIZE_MAX, &schema, &error) == STATUS_OK &&
                schema_update(schema.data, stdout);
    free(schema.data);
    return done ? STATUS_OK : STATUS_FAILED;
}

int main(int argc, char **argv) {
    Status status = STATUS_OK;
    if (argc == 3 && strcmp(argv[1], "manual") == 0) {
        status = put_manual(argv[2]);
    } else if (argc == 2 && strcmp(argv[1], "completion") == 0) {
        put_completion();
    } else if (argc == 3 && strcmp(argv[1], "schema") == 0) {
        status = put_schema(argv[2]);
    } else {
        notice("expected 'manual PREFIX', 'completion' or 'schema FILE'");
        return STATUS_BAD_INPUT;
    }
    if (status != STATUS_OK || fflush(stdout) != 0 || ferror(stdout)) {
        notice("could not write the %s", argv[1]);
        return STATUS_FAILED;
    }
    return STATUS_OK;
}
