/* Numbers as bytes that mean the same on every machine. */
#ifndef SIM_STORE_WIRE_H
#define SIM_STORE_WIRE_H

#include "sim/base/files.h"

#include <string.h>

enum { WIRE_MAX_COUNT = 10 }; /* bytes */

/* Reading past the end gives zeros and sets `overrun`. */
typedef struct {
    const char *at, *end;
    bool overrun;
} Wire;

/* The writers need room reserved. A word is eight bytes, the lowest first. */
static inline void wire_put_word(Bytes *bytes, uint64_t value) {
    for (unsigned i = 0; i < 8; i++) {
        bytes->data[bytes->count++] = (char)(value >> 8 * i);
    }
}

/* A count is LEB128: seven bits a byte, the lowest first, the top bit set on all but the last. */
static inline void wire_put_count(Bytes *bytes, uint64_t value) {
    for (; value >= 0x80; value >>= 7) {
        bytes->data[bytes->count++] = (char)(value | 0x80);
    }
    bytes->data[bytes->count++] = (char)value;
}

static inline void wire_put_real(Bytes *bytes, double value) {
    uint64_t pattern = 0;
    memcpy(&pattern, &value, sizeof pattern);
    wire_put_word(bytes, pattern);
}

static inline uint64_t wire_byte(Wire *wire) {
    wire->overrun |= wire->at == wire->end;
    return wire->overrun ? 0 : (unsigned char)*wire->at++;
}

static inline uint64_t wire_word(Wire *wire) {
    uint64_t value = 0;
    for (unsigned i = 0; i < 8; i++) {
        value |= wire_byte(wire) << 8 * i;
    }
    return value;
}

static inline uint64_t wire_count(Wire *wire) {
    uint64_t value = 0, byte = 0x80;
    for (unsigned shift = 0; shift < 64 && byte >= 0x80; shift += 7) {
        byte = wire_byte(wire);
        value |= (byte & 0x7f) << shift;
    }
    return value;
}

static inline double wire_real(Wire *wire) {
    uint64_t pattern = wire_word(wire);
    double value = 0;
    memcpy(&value, &pattern, sizeof value);
    return value;
}

#endif
