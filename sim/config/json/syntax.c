#include "sim/config/json/syntax.h"

#include "model/base/array.h"
#include "sim/base/number.h"

#include <ctype.h>
#include <string.h>

#define SPACE " \t\r\n"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

enum { MAX_DEPTH = 32 };

typedef struct {
    const char *start;
    size_t size;
    int line;
} Token;

/* A pass ahead of cJSON. It blanks what cJSON does not take, refuses what cJSON would misread, and
 * notes where each value starts. */
typedef struct {
    char *text, *at;
    const char *name;
    ARRAY(Token) values;
    char *comma; /* if the last token was a comma after a value */
    char last;   /* the first byte of the last token */
    int line, depth;
    Error *error;
} Scanner;

static Status refuse(const Scanner *scanner, const char *at, const char *cause) {
    return FAIL(scanner->error, STATUS_BAD_INPUT, "%s:%zu: %s", scanner->name,
                text_line(scanner->text, (size_t)(at - scanner->text)), cause);
}

/* Moves past `size` bytes, which become spaces unless they end a line. */
static void blank(Scanner *scanner, size_t size) {
    for (; size > 0; size--, scanner->at++) {
        char byte = *scanner->at;
        scanner->line += byte == '\n' || (byte == '\r' && scanner->at[1] != '\n');
        *scanner->at = (char)(byte == '\n' || byte == '\r' ? byte : ' ');
    }
}

/* \beta and \theta are valid JSON, but they do not mean a backspace or a tab. */
static bool looks_like_latex(const char *escape) {
    const char *with_n[] = {"nu", "nabla", "ne", "neq", "neg", "not", "notin", "newline", "nmid"};
    size_t letters = strspn(escape, LETTERS);
    for (size_t i = 0; i < COUNT_OF(with_n); i++) {
        if (letters == strlen(with_n[i]) && strncmp(escape, with_n[i], letters) == 0) {
            return true;
        }
    }
    if (*escape == 'u') {
        return strspn(escape + 1, "0123456789abcdefABCDEF") < 4;
    }
    if (*escape == 't' || *escape == 'r') {
        return islower((unsigned char)escape[1]);
    }
    return *escape == '\0' || strchr("\"\\/n", *escape) == NULL;
}

static Status scan_string(Scanner *scanner) {
    char *at = scanner->at + 1;
    for (; *at != '"'; at++) {
        if (*at == '\0' || *at == '\n' || *at == '\r') {
            return refuse(scanner, at, "a string has no closing quote on its line");
        }
        if (*at == '\\' && strncmp(at, "\\u0000", 6) == 0) {
            return refuse(scanner, at, "a string holds \\u0000, which is not text");
        }
        if (*at == '\\' && looks_like_latex(++at)) {
            int letters = (int)min_u64(strspn(at, LETTERS), 20);
            return refuse(
                scanner, at,
                text_format("the backslash in '\\%.*s' is ambiguous: JSON reads it as an "
                            "escape; write '\\\\%.*s' for a backslash (text is not LaTeX)",
                            letters, at, letters, at)
                    .text);
        }
    }
    scanner->at = at + 1;
    return STATUS_OK;
}

static Status scan_word(Scanner *scanner) {
    char *word = scanner->at;
    size_t size = strspn(word, LETTERS "0123456789+-._");
    const char *digits = word + (*word == '-');
    if (digits[0] == '0' && isdigit((unsigned char)digits[1])) {
        return refuse(scanner, word,
                      word > scanner->text && word[-1] == ','
                          ? "a comma inside a number is ambiguous; write it like 1000 or 1e3"
                          : "a number starts with a needless 0");
    }
    Text cause, value = text_format("%.*s", (int)strspn(word, LETTERS "0123456789+-.: "), word);
    if (isdigit((unsigned char)*word) &&
        number_is_miswritten_range(value.text, NOTATION_JSON, false, &cause)) {
        return refuse(scanner, word, cause.text);
    }
    if (size == 0) {
        Text found = text_format("%.*s", (int)text_character_size(word), word);
        bool is_quote = *word == '\'' || strncmp(word, "\xe2\x80", 2) == 0;
        return refuse(scanner, word,
                      text_format("unexpected character '%s'%s", text_excerpt(found.text).text,
                                  is_quote ? "; JSON needs straight double quotes" : "")
                          .text);
    }
    scanner->at += size;
    return STATUS_OK;
}

static Status scan_token(Scanner *scanner) {
    char *start = scanner->at, first = *start;
    if (first == '"') {
        TRY(scan_string(scanner));
    } else if (strchr("{}[]:,", first) != NULL) {
        scanner->at++;
    } else {
        TRY(scan_word(scanner));
    }
    if (first == '}' || first == ']') {
        scanner->depth--;
        if (scanner->comma != NULL) {
            *scanner->comma = ' ';
        }
    } else if (first == ':') {
        scanner->values.count -= scanner->values.count > 0; /* that was a key */
    } else if (first != ',') {
        TRY(ARRAY_PUSH(&scanner->values,
                       (Token){start, (size_t)(scanner->at - start), scanner->line}));
    }
    if ((first == '{' || first == '[') && ++scanner->depth > MAX_DEPTH) {
        return refuse(scanner, start, "brackets are nested too deeply");
    }
    scanner->comma = first == ',' && strchr("{[:,", scanner->last) == NULL ? start : NULL;
    scanner->last = first;
    return STATUS_OK;
}

static Status scan(Scanner *scanner) {
    while (*scanner->at != '\0') {
        const char *at = scanner->at;
        if (strchr(SPACE, *at) != NULL || (*at == '\x1a' && at[1] == '\0')) {
            blank(scanner, 1);
        } else if (strncmp(at, "\xc2\xa0", 2) == 0) { /* a no-break space, pasted from a page */
            blank(scanner, 2);
        } else if (*at == '#' || strncmp(at, "//", 2) == 0) {
            blank(scanner, strcspn(at, "\r\n"));
        } else if (strncmp(at, "/*", 2) == 0) {
            const char *end = strstr(at + 2, "*/");
            if (end == NULL) {
                return refuse(scanner, at, "a comment is never closed");
            }
            blank(scanner, (size_t)(end + 2 - at));
        } else {
            TRY(scan_token(scanner));
        }
    }
    return STATUS_OK;
}

/* cJSON's nodes, parents first, come in the order of the scanner's values. */
static void annotate(cJSON *node, const Token **token, const Token *end) {
    for (; node != NULL && *token < end; node = node->next) {
        node->valueint = (*token)->line;
        if (cJSON_IsNumber(node)) {
            node->valuestring = cJSON_malloc((*token)->size + 1);
            memcpy(node->valuestring, (*token)->start, (*token)->size);
            node->valuestring[(*token)->size] = '\0';
        }
        ++*token;
        annotate(node->child, token, end);
    }
}

static Status refuse_syntax(const Scanner *scanner, const char *at) {
    if (scanner->values.count == 0 && scanner->last == '\0') {
        return refuse(scanner, scanner->text, "the file is empty");
    }
    if (at[strspn(at, SPACE)] == '\0') {
        return refuse(scanner, at, "the file ends too soon; a closing bracket may be missing");
    }
    /* At a bad key, cJSON points one byte too far. */
    while (at > scanner->text && strchr(SPACE "{[:,", at[-1]) == NULL) {
        at--;
    }
    at += strspn(at, SPACE);
    Text rest = text_format("%.*s", (int)strcspn(at, "\r\n"), at);
    return refuse(scanner, at,
                  text_format("not valid JSON at '%s'; check the commas, quotes and brackets",
                              text_excerpt(rest.text).text)
                      .text);
}

Status syntax_parse(char *text, const char *name, cJSON **root, Error *error) {
    Scanner scanner = {.text = text, .at = text, .name = name, .line = 1, .error = error};
    const char *end = text;
    Status status = scan(&scanner);
    *root = status == STATUS_OK ? cJSON_ParseWithOpts(text, &end, true) : NULL;
    if (*root != NULL) {
        const Token *token = scanner.values.data;
        annotate(*root, &token, token + scanner.values.count);
    } else if (status == STATUS_OK) {
        status = refuse_syntax(&scanner, end);
    }
    free(scanner.values.data);
    return status;
}
