/* The data of tests/data/chunkers.json. */
#ifndef TESTS_SUPPORT_NOISE_H
#define TESTS_SUPPORT_NOISE_H

#include <stddef.h>

/* For the letter x: the first `size` bytes of SHA-256("x0"), SHA-256("x1"), ... joined. */
void noise_fill(unsigned char *bytes, size_t size, char letter);

#endif
