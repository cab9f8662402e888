/* Numbers as people type them, in configs and on the command line. */
#ifndef SIM_BASE_NUMBER_H
#define SIM_BASE_NUMBER_H

#include "model/parameter.h"
#include "sim/base/text.h"

#include <stdbool.h>
#include <stdint.h>

/* Each returns false, and says why in `cause`, unless `text` is a decimal number such as 12, 0.5 or
 * 1e6. Spaces around it are ignored. */
bool number_parse_real(const char *text, double *value, Text *cause);

/* A whole number from `least` to `most`, read exactly however large it is. */
bool number_parse_count(const char *text, uint64_t least, uint64_t most, uint64_t *value,
                        Text *cause);

/* The same, but unless `unit` is UNIT_NONE the number is a length: bits, or with a suffix such as
 * KiB, bytes. The result and its limits are in bits. A number with no unit that may exceed 2^53
 * is a pattern of bits, such as a seed or a polynomial, and can also be written as 0x3DA3. */
bool number_parse_in(Unit unit, const char *text, uint64_t least, uint64_t most, uint64_t *value,
                     Text *cause);

/* How a range is written. */
typedef enum { NOTATION_FLAG, NOTATION_JSON } Notation;

/* Whether `text` is two numbers that someone may mean as a range: 4-12, 4..12, 4:12 or 4 to 12. If
 * so, `cause` says what to write. With `of_lengths`, it offers the uniform law too. */
bool number_is_miswritten_range(const char *text, Notation notation, bool of_lengths, Text *cause);

#endif
