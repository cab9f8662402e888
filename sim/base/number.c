#include "sim/base/number.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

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
