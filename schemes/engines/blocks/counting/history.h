/* Multi-chunk's runs and matches, over a chunk sequence in which a symbol's whole body is one
 * item. A chunk's id is the place of its first occurrence, so a body lists only its exceptions: the
 * chunks that had occurred before its symbol did.
 *
 * A match starts at a first occurrence and cannot get past a lone chunk, one that is known to occur
 * only once. So the items from a lone chunk to the next other first occurrence are not kept. */
#ifndef SCHEMES_ENGINES_BLOCKS_COUNTING_HISTORY_H
#define SCHEMES_ENGINES_BLOCKS_COUNTING_HISTORY_H

#include "model/source.h"
#include "schemes/scheme.h"
#include "schemes/tally.h"

typedef struct {
    uint64_t item;
    uint32_t index; /* within a body */
} HistoryPlace;

typedef struct {
    uint64_t item; /* of its first occurrence */
    uint64_t first_exception;
    uint32_t exception_count, chunks;
} HistoryBody;

typedef struct __attribute__((packed)) {
    uint64_t id;
    uint32_t index;
} HistoryException;

/* How a repeated body is coded from a match that starts at one of its first chunks. Without it, a
 * body that is mostly exceptions would cost its whole length at every repeat. */
typedef struct {
    HistoryPlace source;
    uint32_t matches; /* that end inside the body */
    uint32_t run;     /* of the match still under way; 0 if nothing is noted yet */
    uint64_t run_lengths;
} HistoryShortcut;

enum { HISTORY_SHORTCUTS = 8 }; /* per symbol */

typedef struct {
    Tally *tally; /* borrowed: gets flags, pointers and run lengths, and gives `dictionary` */
    unsigned index_bits;
    Numbers items;
    bool out_of_reach;   /* no match can get to the next item, unless it starts there */
    HistoryBody *bodies; /* by symbol */
    ARRAY(HistoryException) exceptions;
    HistoryShortcut *shortcuts; /* or NULL */
    uint64_t run;               /* chunks that wait to be coded together */
    bool run_is_new;
    HistoryPlace source; /* of the chunk that would extend the match */
} History;

/* How many bytes an id needs. */
size_t history_id_bytes(const Source *source, const Setting *setting);

Status history_init(History *history, const Trial *trial, const Setting *setting, bool shortcuts,
                    Tally *tally);

/* The id that the next chunk outside a body has if it is new. */
uint64_t history_next_id(const History *history);

/* The id that a chunk of a body has if it is new. */
uint64_t history_body_id(const History *history, uint32_t symbol, uint32_t index);

/* A chunk outside a body. Here and below, new chunks join the tally's dictionary afterwards. */
Status history_add_chunk(History *history, uint64_t id, bool is_new);

/* The same for a lone chunk. */
Status history_add_lone(History *history);

/* Begins the first occurrence of a body; its chunks follow, through the next two functions. */
Status history_begin_body(History *history, uint32_t symbol, uint32_t chunks);

void history_add_new(History *history, uint64_t chunks);

Status history_add_exception(History *history, uint32_t symbol, uint32_t index, uint64_t id);

/* Says that a match will soon start at this chunk, and be asked for the next. */
void history_prefetch_after(const History *history, uint64_t id);

/* A later occurrence of a body. */
Status history_repeat_body(History *history, uint32_t symbol);

/* Codes the run under way. */
void history_flush(History *history);

void history_free(History *history);

#endif
