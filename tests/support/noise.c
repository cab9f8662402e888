#include "tests/support/noise.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* SHA-256's constants: the first 32 bits of the fractions of the roots of the first primes. */
static void fill_constants(uint32_t *constants, int count, double (*root)(double)) {
    for (int number = 2, found = 0; found < count; number++) {
        int divisor = 2;
        while (number % divisor != 0) {
            divisor++;
        }
        if (divisor == number) {
            constants[found++] = (uint32_t)ldexp(fmod(root(number), 1), 32);
        }
    }
}

static uint32_t turn(uint32_t word, unsigned places) {
    return word >> places | word << (32 - places);
}

/* Of a text that fits in one block. */
static void sha256(const char *text, const uint32_t first[8], const uint32_t added[64],
                   uint32_t digest[8]) {
    size_t length = strlen(text);
    uint32_t w[64] = {[15] = 8 * (uint32_t)length}, v[8];
    for (size_t i = 0; i <= length; i++) {
        w[i / 4] |= (i < length ? (uint32_t)text[i] : 0x80U) << (24 - 8 * (i % 4));
    }
    for (int i = 16; i < 64; i++) {
        w[i] = w[i - 16] + (turn(w[i - 15], 7) ^ turn(w[i - 15], 18) ^ w[i - 15] >> 3) + w[i - 7] +
               (turn(w[i - 2], 17) ^ turn(w[i - 2], 19) ^ w[i - 2] >> 10);
    }
    memcpy(v, first, sizeof v);
    for (int i = 0; i < 64; i++) {
        uint32_t sum = v[7] + (turn(v[4], 6) ^ turn(v[4], 11) ^ turn(v[4], 25)) +
                       ((v[4] & v[5]) ^ (~v[4] & v[6])) + added[i] + w[i];
        uint32_t head = sum + (turn(v[0], 2) ^ turn(v[0], 13) ^ turn(v[0], 22)) +
                        ((v[0] & v[1]) ^ (v[0] & v[2]) ^ (v[1] & v[2]));
        memmove(v + 1, v, 7 * sizeof *v);
        v[4] += sum;
        v[0] = head;
    }
    for (int i = 0; i < 8; i++) {
        digest[i] = first[i] + v[i];
    }
}

void noise_fill(unsigned char *bytes, size_t size, char letter) {
    uint32_t first[8], added[64], digest[8];
    fill_constants(first, 8, sqrt);
    fill_constants(added, 64, cbrt);
    for (size_t i = 0; i < size; i++) {
        if (i % 32 == 0) {
            char text[32];
            snprintf(text, sizeof text, "%c%zu", letter, i / 32);
            sha256(text, first, added, digest);
        }
        bytes[i] = (unsigned char)(digest[i % 32 / 4] >> (24 - 8 * (i % 4)));
    }
}
