#include "sim/base/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

/* Characters in a number that has a unit. */
enum { LONGEST_MEASURE = 100 };

typedef struct {
    bool negative;
    const char *whole, *fraction;
    long whole_digits, fraction_digits, exponent;
} Decimal;

static bool decimal_parse(const char *text, Decimal *decimal, Text *cause) {
    const char *at = text + strspn(text, " \t");
    *decimal = (Decimal){.negative = *at == '-'};
    at += *at == '-' || *at == '+';
    decimal->whole = at;
    at += decimal->whole_digits = (long)strspn(at, DIGITS);
    at += *at == '.';
    decimal->fraction = at;
    at += decimal->fraction_digits = (long)strspn(at, DIGITS);
    bool has_digits = decimal->whole_digits + decimal->fraction_digits > 0;
    if (tolower((unsigned char)*at) == 'e' &&
        isdigit((unsigned char)at[1 + (at[1] == '-' || at[1] == '+')])) {
        char *end = NULL;
        decimal->exponent = (long)fmax(-1e7, fmin(1e7, (double)strtol(at + 1, &end, 10)));
        at = end;
    }
    if (has_digits && at[strspn(at, " \t")] == '\0') {
        return true;
    }
    *cause = has_digits && *at == ',' && isdigit((unsigned char)at[1])
                 ? text_format("'%s' is ambiguous: a comma may group thousands or mark decimals; "
                               "write it like 1000, 1e3 or 1.5",
                               text_excerpt(text).text)
                 : text_format("'%s' is not a number; write it like 1000, 1e3 or 1.5",
                               text_excerpt(text).text);
    return false;
}

bool number_parse_real(const char *text, double *value, Text *cause) {
    Decimal decimal;
    if (!decimal_parse(text, &decimal, cause)) {
        return false;
    }
    *value = strtod(text, NULL);
    *cause = text_format("%s is too large", text_excerpt(text).text);
    return isfinite(*value);
}

bool number_parse_count(const char *text, uint64_t least, uint64_t most, uint64_t *value,
                        Text *cause) {
    Decimal decimal;
    if (!decimal_parse(text, &decimal, cause)) {
        return false;
    }
    long digits = decimal.whole_digits + decimal.fraction_digits;
    long point = decimal.whole_digits + decimal.exponent;
    bool overflows = false, has_fraction = false;
    *value = 0;
    for (long i = 0; i < digits || (i < point && *value != 0 && !overflows); i++) {
        int digit = i >= digits                ? '0'
                    : i < decimal.whole_digits ? decimal.whole[i]
                                               : decimal.fraction[i - decimal.whole_digits];
        if (i >= point) {
            has_fraction |= digit != '0';
        } else {
            overflows |= __builtin_mul_overflow(*value, 10, value);
            overflows |= __builtin_add_overflow(*value, digit - '0', value);
        }
    }
    Text typed = text_excerpt(text);
    if (has_fraction) {
        *cause = text_format("%s is not a whole number", typed.text);
    } else if (decimal.negative ? overflows || *value > 0 || least > 0
                                : !overflows && *value < least) {
        *cause = text_format("%s is too small: the least is %" PRIu64, typed.text, least);
    } else if (overflows || *value > most) {
        *cause = text_format("%s is too large: the limit is %" PRIu64, typed.text, most);
    } else if (decimal.fraction_digits == 3 && decimal.exponent == 0 && decimal.whole_digits <= 3 &&
               *value > 0) {
        *cause = text_format("%s is ambiguous: write %" PRIu64 " or %" PRIu64 "000", typed.text,
                             *value, *value);
    } else {
        return true;
    }
    return false;
}

static const struct {
    const char *suffix;
    uint64_t bytes;
} byte_units[] = {{"B", 1},
                  {"kB", 1000},
                  {"MB", 1000000},
                  {"GB", 1000000000},
                  {"TB", 1000000000000},
                  {"KiB", UINT64_C(1) << 10},
                  {"MiB", UINT64_C(1) << 20},
                  {"GiB", UINT64_C(1) << 30},
                  {"TiB", UINT64_C(1) << 40}};

/* The decimal times `factor`, exactly, as a decimal. It has at most LONGEST_MEASURE digits. */
static Text decimal_times(const Decimal *decimal, uint64_t factor) {
    char digits[LONGEST_MEASURE + 24] = {0};
    char *at = digits + sizeof digits - 1;
    uint64_t carry = 0;
    for (long i = decimal->whole_digits + decimal->fraction_digits - 1; i >= 0 || carry > 0; i--) {
        const char *digit = i < 0 ? "0"
                            : i < decimal->whole_digits
                                ? &decimal->whole[i]
                                : &decimal->fraction[i - decimal->whole_digits];
        carry += factor * (uint64_t)(*digit - '0');
        *--at = (char)('0' + carry % 10);
        carry /= 10;
    }
    return text_format("%s%se%ld", decimal->negative ? "-" : "", at,
                       decimal->exponent - decimal->fraction_digits);
}

/* `number` units of `bytes` each, which was typed as `typed`. */
static bool parse_bytes(const Decimal *number, uint64_t bytes, const char *typed, uint64_t least,
                        uint64_t most, uint64_t *value, Text *cause) {
    Text bits = decimal_times(number, 8 * bytes);
    double rough = strtod(bits.text, NULL);
    if (number->fraction_digits == 3 && number->exponent == 0 && number->whole_digits <= 3 &&
        strtod(number->whole, NULL) >= 1) {
        *cause = text_format("%s is ambiguous: the point may group thousands or mark decimals; "
                             "write more or fewer than three digits after it",
                             typed);
    } else if (number_parse_count(bits.text, least, most, value, cause)) {
        return true;
    } else if (rough < (double)least) {
        *cause = text_format("%s is too small: the least is %" PRIu64 " bits", typed, least);
    } else if (rough > (double)most) {
        *cause = text_format("%s is too large: the limit is %" PRIu64 " bits", typed, most);
    } else {
        *cause = text_format("%s is not a whole number of bits", typed);
    }
    return false;
}

static bool is_hexadecimal(const char *text) {
    size_t digits = strncasecmp(text, "0x", 2) == 0 ? strspn(text + 2, DIGITS "abcdefABCDEF") : 0;
    return digits > 0 && digits <= 16 && text[2 + digits] == '\0';
}

bool number_parse_in(Unit unit, const char *text, uint64_t least, uint64_t most, uint64_t *value,
                     Text *cause) {
    if (unit == UNIT_NONE && most > UINT64_C(1) << 53 && is_hexadecimal(text)) {
        return number_parse_count(text_format("%llu", strtoull(text, NULL, 16)).text, least, most,
                                  value, cause);
    }
    size_t end = strlen(text);
    while (end > 0 && isblank((unsigned char)text[end - 1])) {
        end--;
    }
    size_t start = end;
    while (start > 0 && isalpha((unsigned char)text[start - 1])) {
        start--;
    }
    Text number = text_format("%.*s", (int)start, text);
    Text suffix = text_format("%.*s", (int)(end - start), text + start);
    Decimal decimal;
    if (unit == UNIT_NONE || start == end || start > LONGEST_MEASURE ||
        !decimal_parse(number.text, &decimal, cause)) {
        return number_parse_count(text, least, most, value, cause);
    }
    for (size_t i = 0; i < COUNT_OF(byte_units); i++) {
        if (strcmp(suffix.text, byte_units[i].suffix) == 0) {
            return parse_bytes(&decimal, byte_units[i].bytes, text_excerpt(text).text, least, most,
                               value, cause);
        }
    }
    *cause = text_format("'%s' has an unknown unit; write bits with none, or B, kB, MB, GB, TB, "
                         "KiB, MiB, GiB or TiB",
                         text_excerpt(text).text);
    return false;
}

static bool is_number(const char *text) {
    Text cause;
    return number_parse_real(text, &(double){0}, &cause) ||
           number_parse_in(UNIT_BITS, text, 0, UINT64_MAX, &(uint64_t){0}, &cause);
}

static Text trimmed(const char *text, size_t size) {
    for (; size > 0 && *text == ' '; size--) {
        text++;
    }
    while (size > 0 && text[size - 1] == ' ') {
        size--;
    }
    return text_format("%.*s", (int)size, text);
}

static bool split_range(const char *text, Text *from, Text *to) {
    const char *const marks[] = {"-", "...", "..", ":", "to", "\xe2\x80\x93" /* an en dash */};
    for (size_t at = 1; at < strnlen(text, LONGEST_MEASURE); at++) {
        for (size_t i = 0; i < COUNT_OF(marks); i++) {
            if (strncmp(text + at, marks[i], strlen(marks[i])) != 0) {
                continue;
            }
            const char *rest = text + at + strlen(marks[i]);
            *from = trimmed(text, at);
            *to = trimmed(rest, strlen(rest));
            if (is_number(from->text) && is_number(to->text)) {
                return true;
            }
        }
    }
    return false;
}

/* A number with a unit needs quotes. */
static Text as_json(Text number) {
    return strchr(number.text, 'B') != NULL ? text_format("\"%s\"", number.text) : number;
}

bool number_is_miswritten_range(const char *text, Notation notation, bool of_lengths, Text *cause) {
    Text from, to;
    if (!split_range(text, &from, &to)) {
        return false;
    }
    Text range = text_format("%s:%s", from.text, to.text);
    Text uniform = text_format("%s..%s", from.text, to.text);
    if (notation == NOTATION_JSON) {
        range = text_format("{\"from\": %s, \"to\": %s}", as_json(from).text, as_json(to).text);
        uniform = text_format("{\"type\": \"uniform\", \"min\": %s, \"max\": %s}",
                              as_json(from).text, as_json(to).text);
    }
    *cause =
        text_format("'%s' is not a number; ", text_excerpt(trimmed(text, strlen(text)).text).text);
    if (of_lengths) {
        text_append(cause, "for lengths that vary, write %s; ", uniform.text);
    }
    text_append(cause, "for each value in turn, write %s", range.text);
    return true;
}
