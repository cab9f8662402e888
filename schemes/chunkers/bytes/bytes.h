/* What the chunkers that cut between bytes share (docs/chunkers.md). Here lengths are bytes, and
 * positions count from the start of the chunk under way. Bits holds the first bit of a byte lowest,
 * so a byte in memory, which is called *held*, is the reverse of its value in a file. */
#ifndef SCHEMES_CHUNKERS_BYTES_BYTES_H
#define SCHEMES_CHUNKERS_BYTES_BYTES_H

#include "schemes/chunker.h"

/* The fields of a Parameter that is a length of at least so many bytes. */
#define BYTES_FROM(bytes)                                                                          \
    .unit = UNIT_WHOLE_BYTES, .least = UINT64_C(8) * (bytes), .most = SETTING_MAX_LENGTH

/* By held byte: the first 8 bytes, big-endian, of the MD5 of 64 copies of its value. Containers
 * store chunks cut with it, so it must not change. */
extern const uint64_t bytes_table[256];

/* The value of a held byte, and the other way round. */
extern const unsigned char bytes_reversed[256];

/* Whether the bytes from bit `start` on lie in memory one after the other. */
static inline bool bytes_in_place(uint64_t start) {
    return start % 8 == 0 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__;
}

static inline unsigned bytes_held(const uint64_t *words, uint64_t start, uint64_t index) {
    return bytes_in_place(start) ? ((const unsigned char *)words + start / 8)[index]
                                 : (unsigned)bits_peek(words, start + 8 * index) & 0xff;
}

static inline unsigned bytes_value(const uint64_t *words, uint64_t start, uint64_t index) {
    return bytes_reversed[bytes_held(words, start, index)];
}

/* How many whole bytes of the chunk under way have arrived, up to the setting's `longest`. */
static inline uint64_t bytes_arrived(const Setting *setting, uint64_t start, uint64_t end) {
    return min_u64(end - start, setting->longest) / 8;
}

/* For next_cut, when the data hold no cut: the one at `longest`, if that much has arrived. */
static inline uint64_t bytes_forced_cut(const Setting *setting, uint64_t start, uint64_t end) {
    return end - start >= setting->longest ? start + setting->longest : 0;
}

/* Gives a `min` of 0 the value avg/4, but at least `least`, and a `max` of 0 the value 8 avg, but
 * at least 2 min. All are in bits. Returns NULL, or what is contradictory. */
const char *bytes_complete_limits(uint64_t avg, uint64_t least, uint64_t *min, uint64_t *max);

/* The whole of `complete` for a chunker that cuts, from `min` on, where log(avg) bits of a hash are
 * zero. */
const char *bytes_complete_masked(Setting *setting, uint64_t avg, uint64_t least, uint64_t *min,
                                  uint64_t *max);

/* The mean in bytes of the wait for a cut that each byte brings with chance 1 / `spacing`, if the
 * wait ends after `most` bytes in any case. */
double bytes_mean_wait(double spacing, double most);

/* The whole of `complete` for a chunker whose main parameter is a window, and whose chunks have
 * `mean_beyond` bytes more than that on average. */
const char *bytes_complete_windowed(Setting *setting, uint64_t *max, double mean_beyond);

#endif
