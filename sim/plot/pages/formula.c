#include "sim/plot/pages/formula.h"

#include "model/base/array.h"
#include "sim/base/text.h"

#include <string.h>

#define DIGITS "0123456789"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define LETTERS CAPITALS "abcdefghijklmnopqrstuvwxyz"

/* The letters that stand for something in the paper or here. */
#define SYMBOLS "ABCDEHKLMNOPRSUVWYZbdlnou"

enum { LONGEST_FORMULA = 400, LONGEST_POWER = 40, LEAST_PIECE = 16 };

typedef enum { NONE, NUMBER, SYMBOL, FUNCTION, OPERATOR, OPEN, CLOSE, COMMA } Kind;

typedef struct {
    const char *start;
    int size;
} Span;

typedef struct {
    Kind kind;
    bool spaced; /* from the token before */
    Span base, below, above;
    const char *markup; /* for the base, unless it is a number or a letter */
    const char *end;
} Token;

#define NAME(text) "<mi mathvariant=\"normal\">" text "</mi>"
#define INFIX(text) "<mo form=\"infix\">" text "</mo>"
#define TIGHT(text) "<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">" text "</mo>"

static const struct {
    const char *text;
    Kind kind;
    const char *markup;
} spellings[] = {
    {"log", FUNCTION, NAME("log")},
    {"exp", FUNCTION, NAME("exp")},
    {"min", FUNCTION, NAME("min")},
    {"floor", FUNCTION, NAME("floor")},
    {"sqrt", FUNCTION, NAME("√")},
    {"√", FUNCTION, NAME("√")},
    {"Ω", FUNCTION, NAME("Ω")},
    {"mu", FUNCTION, "<mi>μ</mi>"},
    {"epsilon", SYMBOL, "<mi>ε</mi>"},
    {"AL", SYMBOL, "<mrow><mi>A</mi><mi>L</mi></mrow>"},
    {"BL", SYMBOL, "<mrow><mi>B</mi><mi>L</mi></mrow>"},
    {"|dictionary|", SYMBOL, NAME("|dictionary|")},
    {"<=", OPERATOR, INFIX("≤")},
    {">=", OPERATOR, INFIX("≥")},
    {"<", OPERATOR, INFIX("&lt;")},
    {">", OPERATOR, INFIX("&gt;")},
    {"=", OPERATOR, INFIX("=")},
    {"+", OPERATOR, INFIX("+")},
    {"-", OPERATOR, INFIX("−")},
    {"−", OPERATOR, INFIX("−")},
    {"|", OPERATOR, INFIX("|")},
    {"/", OPERATOR, TIGHT("/")},
    {"(", OPEN, TIGHT("(")},
    {")", CLOSE, TIGHT(")")},
    {",", COMMA, "<mo>,</mo>"},
};

static bool is_in(char character, const char *set) {
    return character != '\0' && strchr(set, character) != NULL;
}

/* 12, 0.5 or 1e-07. */
static size_t number_size(const char *at) {
    size_t size = strspn(at, DIGITS);
    if (size > 0 && at[size] == '.' && is_in(at[size + 1], DIGITS)) {
        size += 1 + strspn(at + size + 1, DIGITS);
    }
    size_t digits = size + 1 + (at[size] == 'e' && is_in(at[size + 1], "+-"));
    return size > 0 && at[size] == 'e' && is_in(at[digits], DIGITS)
               ? digits + strspn(at + digits, DIGITS)
               : size;
}

static Token base_at(const char *at) {
    size_t letters = strspn(at, LETTERS), number = number_size(at);
    if (number > 0 || (letters == 1 && is_in(*at, SYMBOLS))) {
        return (Token){number > 0 ? NUMBER : SYMBOL, .base = {at, (int)max_u64(number, 1)}};
    }
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        size_t size = strlen(spellings[i].text);
        if (strncmp(at, spellings[i].text, size) == 0 && letters <= size) {
            return (Token){spellings[i].kind, .base = {at, (int)size},
                           .markup = spellings[i].markup};
        }
    }
    return (Token){NONE, .base = {at, 0}};
}

static const char *formula_end(const char *start, const char *limit, bool *has_symbol);

/* After a '^': "+", "2", "-M", a word, or a formula in brackets. Moves the token's end past it. */
static void read_power(Token *token) {
    const char *start = token->end + 1, *end = start + (*start == '-');
    bool unused = false;
    if (*start == '(') {
        for (int depth = 0; *end != '\0' && end - start < LONGEST_POWER &&
                            (depth += (*end == '(') - (*end == ')')) > 0;) {
            end++;
        }
        if (*end == ')' && end > start + 1 && formula_end(start + 1, end, &unused) == end) {
            token->above = (Span){start + 1, (int)(end - start - 1)};
            token->end = end + 1;
        }
    } else if (*start == '+' || is_in(*end, LETTERS DIGITS)) {
        token->end =
            *start == '+' ? start + 1 : end + max_u64(number_size(end), strspn(end, LETTERS));
        token->above = (Span){start, (int)(token->end - start)};
    }
}

static Token token_at(const char *at) {
    Token token = base_at(at + (*at == ' '));
    const char *end = token.end = token.base.start + token.base.size;
    token.spaced = *at == ' ';
    if (token.kind == SYMBOL && *end == '_') {
        int size = (int)strspn(end + 1, LETTERS DIGITS "_");
        token.kind = size >= 1 && size <= 2 ? SYMBOL : NONE;
        token.below = (Span){end + 1, size};
        token.end += 1 + size;
    } else if (token.kind == SYMBOL && *end == '*') {
        token.above = (Span){token.end++, 1};
    } else if (*end == '^' &&
               (token.kind == NUMBER || token.kind == SYMBOL || token.kind == CLOSE)) {
        read_power(&token);
    }
    return token;
}

static bool is_minus(const Token *token) {
    return token->kind == OPERATOR && strstr(token->markup, "−") != NULL;
}

static bool ends_operand(Kind kind) {
    return kind == NUMBER || kind == SYMBOL || kind == CLOSE;
}

static bool has_exponent(const Token *token) {
    return token->kind == NUMBER &&
           memchr(token->base.start, 'e', (size_t)token->base.size) != NULL;
}

static bool may_follow(Kind before, const Token *token, int depth) {
    switch (token->kind) {
    case NUMBER:
        return !ends_operand(before) || token->above.size > 0;
    case OPERATOR:
        return ends_operand(before) || (is_minus(token) && *token->end != ' ');
    case CLOSE:
    case COMMA:
        return ends_operand(before) && depth > 0;
    default:
        return token->kind != NONE;
    }
}

/* Of the longest run of tokens that is complete. `has_symbol`: it is more than plain numbers. */
static const char *formula_end(const char *start, const char *limit, bool *has_symbol) {
    const char *end = start;
    bool symbol = false;
    int depth = 0;
    for (Token token = {NONE, .end = start}; token.end < limit;) {
        Kind before = token.kind;
        token = token_at(token.end);
        if (token.end > limit || !may_follow(before, &token, depth)) {
            break;
        }
        depth += (token.kind == OPEN) - (token.kind == CLOSE);
        symbol |= token.kind == SYMBOL || token.above.size > 0 || has_exponent(&token);
        if (depth == 0 && ends_operand(token.kind)) {
            end = token.end;
            *has_symbol = symbol;
        }
    }
    return end;
}

static bool follows(const char *text, const char *at, const char *words) {
    size_t size = strlen(words);
    return (size_t)(at - text) >= size && strncmp(at - size, words, size) == 0;
}

/* For a letter on its own. */
static bool is_word(const char *text, const char *at) {
    const char *first = at; /* of a list, as in "A, C, F" */
    while (first - text >= 4 && follows(text, first, ", ") && is_in(first[-3], CAPITALS) &&
           first[-4] == ' ') {
        first -= 3;
    }
    return follows(text, first, "Appendix ") || follows(text, first, "Appendices ") ||
           (*at == 'A' && at[1] == ' ' && (at == text || follows(text, at, ". ")));
}

size_t formula_size(const char *text, const char *at) {
    bool has_symbol = false;
    if (*at == ' ' ||
        (at > text && is_in(at[-1], LETTERS DIGITS "_-'.") && !follows(text, at, ".."))) {
        return 0;
    }
    size_t size = (size_t)(formula_end(at, at + strnlen(at, LONGEST_FORMULA), &has_symbol) - at);
    /* "512 B" is bytes. */
    bool of_bytes = follows(at, at + size, " B") && number_size(at) + strlen(" B") == size;
    bool is_unit = size == 1 && *at == 'B' && at - text >= 2 && is_in(at[-2], DIGITS);
    return has_symbol && !of_bytes && !is_unit && !(size == 1 && is_word(text, at)) ? size : 0;
}

static void write_base(const Token *token, Kind before, FILE *stream) {
    Span base = token->base;
    if (has_exponent(token)) {
        int digits = (int)strcspn(base.start, "e");
        long power = strtol(base.start + digits + 1, NULL, 10);
        fputs("<mrow>", stream);
        if (strncmp(base.start, "1e", 2) != 0) {
            fprintf(stream, "<mn>%.*s</mn>" TIGHT("×"), digits, base.start);
        }
        fprintf(stream, "<msup><mn>10</mn><mn>%s%lu</mn></msup></mrow>", power < 0 ? "−" : "",
                power < 0 ? -(unsigned long)power : (unsigned long)power);
    } else if (token->markup == NULL) {
        fprintf(stream, token->kind == NUMBER ? "<mn>%.*s</mn>" : "<mi>%.*s</mi>", base.size,
                base.start);
    } else {
        fputs(is_minus(token) && !ends_operand(before) ? TIGHT("−") : token->markup, stream);
    }
}

static void write_tokens(Span span, bool may_break, FILE *stream);

static void write_token(const Token *token, Kind before, FILE *stream) {
    Span above = token->above, below = token->below;
    bool starts_operand = token->kind != OPERATOR && token->kind != CLOSE && token->kind != COMMA;
    if (token->spaced && starts_operand && (ends_operand(before) || before == FUNCTION)) {
        fputs("<mspace width=\"0.2em\"></mspace>", stream);
    }
    bool starred = above.size == 1 && *above.start == '*'; /* which stands high by itself */
    fputs(above.size > 0 && !starred ? "<msup>" : below.size > 0 ? "<msub>" : "", stream);
    write_base(token, before, stream);
    if (above.size == 1 && is_in(*above.start, "+*")) {
        fputs(starred ? "<mtext>*</mtext>" : TIGHT("+") "</msup>", stream);
    } else if (above.size > 0) {
        fputs("<mrow>", stream);
        write_tokens(above, false, stream);
        fputs("</mrow></msup>", stream);
    } else if (below.size > 0) {
        fprintf(stream,
                is_in(*below.start, DIGITS) ? "<mn>%.*s</mn></msub>" : "<mi>%.*s</mi></msub>",
                below.size, below.start);
    }
}

static void write_tokens(Span span, bool may_break, FILE *stream) {
    Text copy = text_format("%.*s", span.size, span.start); /* so that no token reads beyond it */
    const char *piece = copy.text;
    for (Token token = {NONE, .end = copy.text}; *token.end != '\0';) {
        Kind before = token.kind;
        token = token_at(token.end);
        if (token.kind == NONE) { /* a power that is a word */
            fprintf(stream, NAME("%s"), token.base.start);
            return;
        }
        write_token(&token, before, stream);
        if (may_break && token.kind == OPERATOR && token.spaced &&
            token.end - piece >= LEAST_PIECE) {
            fputs("</math><math>", stream);
            piece = token.end;
        }
    }
}

size_t formula_write(const char *formula, size_t size, FILE *stream) {
    size_t marks = strspn(formula + size, ".,;:");
    fputs("<math>", stream);
    write_tokens((Span){formula, (int)size}, true, stream);
    if (marks > 0) {
        fprintf(stream, "<mtext>%.*s</mtext>", (int)marks, formula + size);
    }
    fputs("</math>", stream);
    return size + marks;
}
