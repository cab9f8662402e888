/* A way to code a sequence of chunks (docs/extending.md). Each is one file, coders/NAME.c, that
 * defines `const Coder coder_NAME`, and one line of coders/list.inc. The length header, the cuts
 * and the dictionary are not its business. */
#ifndef SCHEMES_CODER_H
#define SCHEMES_CODER_H

#include "schemes/setting.h"

typedef struct CodeWriter CodeWriter; /* schemes/codec/code_writer.h */
typedef struct CodeReader CodeReader; /* schemes/codec/code_reader.h */

/* The next chunk of the sequence: `length` >= 1 bits of `words` from `position` on. */
typedef struct {
    const uint64_t *words; /* NULL if the bits are not at hand, which is only when counting */
    uint64_t position, length;
    uint32_t rank; /* in the dictionary, by insertion and from 0 */
    bool is_new;   /* no earlier chunk equals it */
} Chunk;

struct Coder {
    const char *name;
    const char *help; /* a phrase that says what it writes */
    ParameterList parameters;
    /* Counts the bits of a chunk, and writes them if there is a code. The writer's `chunks` and
     * `dictionary` do not include it yet. */
    Status (*write)(CodeWriter *writer, const Chunk *chunk);
    /* Reads one code word, which stands for at least one chunk. NULL for a coder that only counts.
     */
    Status (*read)(CodeReader *reader);

    /* The rest is optional. */

    /* The fast twin of `write` for a writer with no code. It takes `count` chunks, and adds them to
     * the writer's `chunks` and `dictionary` itself. */
    Status (*count_all)(CodeWriter *writer, const uint64_t *lengths, const uint32_t *ranks,
                        size_t count);
    /* Told the ranks of the next few chunks, so that it can prefetch what `write` will read. */
    void (*prefetch)(const CodeWriter *writer, const uint32_t *ranks, size_t count);
    /* After the last chunk: codes what still waits. */
    Status (*finish)(CodeWriter *writer);
    /* A writer or reader has this many bytes of `state`, at first zero, and `free_state` frees what
     * they point to. */
    size_t state_size;
    void (*free_state)(void *state);
    /* What a writer's state grows by, in bytes, for each chunk and for each new one. */
    size_t bytes_per_chunk, bytes_per_entry;
    /* What a reader's state grows by for each code word, and `bytes_per_entry` besides. */
    size_t bytes_per_word;
    /* One code word can stand for many chunks. The anchored chunkers then ask half the spacing of
     * their anchors as the least length of a chunk, as the paper's multi-chunk scheme does. */
    bool joins;
};

#define CODER(name) extern const Coder coder_##name;
#include "schemes/coders/list.inc"
#undef CODER

/* Ends with NULL. */
extern const Coder *const coders[];

/* By name in any letter case, or NULL. */
const Coder *coder_find(const char *name);

/* Leaves `*state` alone if it is there, or if the coder has none. */
static inline Status coder_make_state(const Coder *coder, void **state) {
    if (*state != NULL || coder->state_size == 0) {
        return STATUS_OK;
    }
    *state = array_zeroed(1, coder->state_size);
    return *state != NULL ? STATUS_OK : STATUS_NO_MEMORY;
}

static inline void coder_free_state(const Coder *coder, void *state) {
    if (state != NULL && coder->free_state != NULL) {
        coder->free_state(state);
    }
    free(state);
}

#endif
