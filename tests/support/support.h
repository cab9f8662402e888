/* What the unit tests share. They run from the top of the source tree. */
#ifndef TESTS_SUPPORT_SUPPORT_H
#define TESTS_SUPPORT_SUPPORT_H

#include "schemes/engines/engine.h"

#include <cJSON.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* A failed cmocka assertion jumps out of the test, which static analysis cannot see. */
#define require(condition)                                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fail_msg("%s", #condition);                                                            \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

#define assert_ok(call) require((call) == STATUS_OK)

#define assert_near(value, expected, tolerance)                                                    \
    check_near((value), (expected), (tolerance), #value, __FILE__, __LINE__)

/* Statistical tests allow this many standard errors: a false alarm has chance 6e-7 each. */
#define SIGMAS 5.0

void check_near(double value, double expected, double tolerance, const char *text, const char *file,
                int line);

/* A file of tests/data. The caller deletes it. */
cJSON *load_json(const char *name);

double number_at(const cJSON *object, const char *key);
const char *string_at(const cJSON *object, const char *key);

/* From an object with A, B and length. The caller frees its law. */
Source source_from_json(const cJSON *object);

Bits bits_from(const char *text);

bool bits_equal(const Bits *a, const Bits *b);

void seed_random(Random *random, uint64_t seed);

/* Uniform on low..high, both included. */
uint64_t between(Random *random, uint64_t low, uint64_t high);

/* With a logarithm that is uniform. The second is whole, and can be `high`. */
double log_uniform(Random *random, double low, double high);
uint32_t log_between(Random *random, double low, double high);

/* `length` bits, each 1 with probability `ones`. */
Bits random_bits(Random *random, uint64_t length, double ones);

/* Runs a plan on a trial, inside a team of the plan's threads. Returns the risk. */
double measure_with(const Plan *plan, const Trial *trial, Tally *tallies);

/* The same, with a plan made for `engine`, which must support the source. */
double measure(const Engine *engine, const Trial *trial, const Setting *settings, size_t count,
               unsigned threads, Tally *tallies);

#endif
