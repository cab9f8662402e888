/* Markers for FastCDC's hash, h = 2h + table[byte]. A position has the hash that ends with its
 * byte.
 */
#ifndef SCHEMES_CHUNKERS_BYTES_GEAR_LANES_H
#define SCHEMES_CHUNKERS_BYTES_GEAR_LANES_H

#include "schemes/chunkers/bytes/lanes.h"

typedef struct {
    uint64_t table[256]; /* by held byte */
    uint64_t masks[2];   /* below 2^52 */
} GearHash;

/* The quickest one that `simd` allows. Its `hash` is a GearHash. */
Marker *gear_marker(Simd simd);

#endif
