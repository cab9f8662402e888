/* A way to cut a sequence into chunks (docs/extending.md). Each is one file, chunkers/NAME.c, that
 * defines `const Chunker chunker_NAME`, and one line of chunkers/list.inc. */
#ifndef SCHEMES_CHUNKER_H
#define SCHEMES_CHUNKER_H

#include "schemes/setting.h"

enum { CHUNKER_WINDOW = 512 }; /* bits */

/* Asks for a bitmap for each of `count` settings of one chunker. Bit i of marks[k] says that an
 * anchor of settings[k] ends at position origin + 8 (i + 1); `origin` is a multiple of 8. */
typedef struct {
    const Setting *const *settings;
    uint64_t *const *marks;
    size_t count;
    uint64_t origin;
} MarkRequest;

/* Positions are bits into `words`. The chunk under way begins at `start`, which is below `end` and
 * need not be a multiple of 8. A cut must depend on no bit before `start`. */
struct Chunker {
    const char *name;
    const char *help; /* a phrase that says where it cuts */
    /* At least one. The first is the main one: it sets the size of the chunks. */
    ParameterList parameters;
    /* Given values that are each in range, fills in the derived ones and what the setting says of
     * its chunks: `shortest` and `mean_length` at least. Returns NULL, or what is contradictory. */
    const char *(*complete)(Setting *setting);
    /* The definition: where the chunk ends, or 0 if the bits before `end` do not settle that. */
    uint64_t (*next_cut)(const Setting *setting, const uint64_t *words, uint64_t start,
                         uint64_t end);

    /* The rest is optional. */

    /* A cut may depend on bits after it. A decoder cannot then find the end of a new chunk by
     * itself, so the code states its length. */
    bool looks_ahead;
    /* Where the chunk ends if next_cut gives 0 and the sequence stops at `end`. NULL means there.
     */
    uint64_t (*final_cut)(const Setting *setting, const uint64_t *words, uint64_t start,
                          uint64_t end);
    /* The fast twin of next_cut: appends every cut that the bits before `end` settle, given that
     * those before `scanned` settle none. */
    Status (*find_cuts)(const Setting *setting, const uint64_t *words, uint64_t start,
                        uint64_t scanned, uint64_t end, Simd simd, Numbers *cuts);
    /* A cut depends only on the CHUNKER_WINDOW bits before it and on the setting's `shortest` and
     * `longest`, so the start of a long chunk need not be kept. */
    bool is_local;
    /* The main value for chunks of about `bits` bits; it may be out of range. NULL means `bits`. */
    uint64_t (*main_for_length)(uint64_t bits);
    /* It cuts only at whole bytes from `start`, so it cannot find its cuts again in data that have
     * moved by a part of a byte (schemes/alignment.h). */
    bool cuts_bytes;
    /* About how many bytes a second one core cuts, for estimates of time. 0 means a slow hash. */
    double speed;
    /* For a local one that cuts bytes, at the first anchor from `shortest` on or else at `longest`,
     * and whose anchors do not depend on `start`. Sets bits `first`, a multiple of 64, to `end` - 1
     * of every bitmap in one pass, and may spoil the rest of that word. */
    void (*mark_anchors)(const MarkRequest *request, const uint64_t *words, size_t first,
                         size_t end, Simd simd);
};

/* log(value), rounded to the nearest whole number; 0 for 0. */
static inline uint64_t nearest_log(uint64_t value) {
    unsigned below = bits_needed(value / 2);
    return below + (uint64_t)((Bits128)value * value >> (2 * below + 1));
}

static inline uint64_t chunker_main_for_length(const Chunker *chunker, uint64_t bits) {
    return chunker->main_for_length != NULL ? chunker->main_for_length(bits) : bits;
}

#define CHUNKER(name) extern const Chunker chunker_##name;
#include "schemes/chunkers/list.inc"
#undef CHUNKER

/* Ends with NULL. */
extern const Chunker *const chunkers[];

/* By name in any letter case, or NULL. */
const Chunker *chunker_find(const char *name);

#endif
