#include "schemes/engines/blocks/counting/history.h"

/* An item is a chunk's id, a whole body or a lone chunk; its low bits say which. */
enum { ID_OF_ITEM, ID_IN_BODY, WHOLE_BODY, LONE, KIND_BITS = 2, KIND_MASK = 3 };

/* A search among a body's exceptions takes this first step, and mostly ends within this distance of
 * where it starts. A cache line holds the third number of them. */
enum { FIRST_STEP = 8, NEAR = 20, IN_A_LINE = 5 };

static uint64_t most_chunks_in_block(const Source *source, const Setting *setting) {
    return source->law.longest / setting->shortest + 2;
}

size_t history_id_bytes(const Source *source, const Setting *setting) {
    unsigned bits = bits_needed(source->B) + bits_needed(most_chunks_in_block(source, setting));
    return (bits + KIND_BITS + 7) / 8;
}

Status history_init(History *history, const Trial *trial, const Setting *setting, bool shortcuts,
                    Tally *tally) {
    *history = (History){
        .tally = tally,
        .index_bits = bits_needed(most_chunks_in_block(trial->source, setting)),
        .bodies = array_zeroed(trial->distinct, sizeof *history->bodies),
    };
    if (shortcuts) {
        history->shortcuts =
            array_zeroed(trial->distinct, HISTORY_SHORTCUTS * sizeof *history->shortcuts);
    }
    return history->bodies == NULL || (shortcuts && history->shortcuts == NULL) ? STATUS_NO_MEMORY
                                                                                : STATUS_OK;
}

uint64_t history_next_id(const History *history) {
    return history->items.count << KIND_BITS | ID_OF_ITEM;
}

uint64_t history_body_id(const History *history, uint32_t symbol, uint32_t index) {
    return ((uint64_t)symbol << history->index_bits | index) << KIND_BITS | ID_IN_BODY;
}

static uint64_t whole_body(uint32_t symbol) {
    return (uint64_t)symbol << KIND_BITS | WHOLE_BODY;
}

static size_t likely_exception(const HistoryBody *body, uint64_t index) {
    return index * body->exception_count / body->chunks;
}

/* Exceptions are spread evenly over a body, so the search starts where this one should be, in steps
 * that double. That spares most of the cache misses of a plain bisection. */
static uint64_t id_in_body(const History *history, uint32_t symbol, uint32_t index) {
    const HistoryBody *body = &history->bodies[symbol];
    size_t count = body->exception_count;
    if (count == 0) {
        return history_body_id(history, symbol, index);
    }
    const HistoryException *exceptions = history->exceptions.data + body->first_exception;
    size_t low = likely_exception(body, index), high = low + 1;
    for (size_t step = FIRST_STEP; low > 0 && exceptions[low].index > index; step *= 2) {
        high = low;
        low -= min_u64(low, step);
    }
    for (size_t step = FIRST_STEP; high < count && exceptions[high].index <= index; step *= 2) {
        low = high;
        high = min_u64(count, high + step);
    }
    for (size_t left = high - low; left > 1; left -= left / 2) {
        low += exceptions[low + left / 2].index <= index ? left / 2 : 0;
    }
    return exceptions[low].index == index ? exceptions[low].id
                                          : history_body_id(history, symbol, index);
}

static uint64_t id_at(const History *history, HistoryPlace place) {
    uint64_t item = history->items.data[place.item];
    return (item & KIND_MASK) == WHOLE_BODY
               ? id_in_body(history, (uint32_t)(item >> KIND_BITS), place.index)
               : item;
}

static HistoryPlace after_in_body(const HistoryBody *body, HistoryPlace place) {
    return place.index + 1 < body->chunks ? (HistoryPlace){place.item, place.index + 1}
                                          : (HistoryPlace){place.item + 1, 0};
}

static HistoryPlace after(const History *history, HistoryPlace place) {
    uint64_t item = history->items.data[place.item];
    return (item & KIND_MASK) == WHOLE_BODY
               ? after_in_body(&history->bodies[item >> KIND_BITS], place)
               : (HistoryPlace){place.item + 1, 0};
}

static HistoryPlace after_first_occurrence(const History *history, uint64_t id) {
    uint64_t number = id >> KIND_BITS;
    if ((id & KIND_MASK) == ID_OF_ITEM) {
        return (HistoryPlace){number + 1, 0};
    }
    const HistoryBody *body = &history->bodies[number >> history->index_bits];
    uint32_t index = (uint32_t)(number & ((UINT64_C(1) << history->index_bits) - 1));
    return after_in_body(body, (HistoryPlace){body->item, index});
}

void history_prefetch_after(const History *history, uint64_t id) {
    if ((id & KIND_MASK) != ID_IN_BODY) {
        return;
    }
    const HistoryBody *body = &history->bodies[id >> KIND_BITS >> history->index_bits];
    size_t likely = likely_exception(body, bits_low(id >> KIND_BITS, history->index_bits));
    size_t end = min_u64(likely + NEAR, body->exception_count);
    __builtin_prefetch(&history->items.data[body->item]);
    for (size_t i = likely - min_u64(likely, NEAR); i < end; i += IN_A_LINE) {
        __builtin_prefetch(&history->exceptions.data[body->first_exception + i]);
    }
}

void history_flush(History *history) {
    Tally *tally = history->tally;
    if (history->run > 0) {
        tally->flags++;
        tally->run_lengths += gamma_length(history->run);
        tally->pointers += history->run_is_new ? 0 : pointer_width(tally->dictionary);
        history->run = 0;
    }
}

static bool in_match(const History *history) {
    return history->run > 0 && !history->run_is_new;
}

void history_add_new(History *history, uint64_t chunks) {
    if (in_match(history)) {
        history_flush(history);
    }
    history->run_is_new = true;
    history->run += chunks;
}

/* Returns whether the chunk starts a match. */
static bool add_known(History *history, uint64_t id) {
    if (in_match(history) && id_at(history, history->source) == id) {
        history->source = after(history, history->source);
        history->run++;
        return false;
    }
    history_flush(history);
    history->source = after_first_occurrence(history, id);
    history->run_is_new = false;
    history->run = 1;
    return true;
}

static Status add_item(History *history, uint64_t item, bool is_first) {
    history->out_of_reach &= !is_first;
    return history->out_of_reach ? STATUS_OK : ARRAY_PUSH(&history->items, item);
}

Status history_add_chunk(History *history, uint64_t id, bool is_new) {
    TRY(add_item(history, id, is_new));
    if (is_new) {
        history_add_new(history, 1);
    } else {
        add_known(history, id);
    }
    return STATUS_OK;
}

Status history_add_lone(History *history) {
    TRY(add_item(history, LONE, false));
    history->out_of_reach = true;
    history_add_new(history, 1);
    return STATUS_OK;
}

Status history_begin_body(History *history, uint32_t symbol, uint32_t chunks) {
    history->bodies[symbol] = (HistoryBody){
        .item = history->items.count,
        .first_exception = history->exceptions.count,
        .chunks = chunks,
    };
    return add_item(history, whole_body(symbol), true);
}

Status history_add_exception(History *history, uint32_t symbol, uint32_t index, uint64_t id) {
    TRY(ARRAY_PUSH(&history->exceptions, (HistoryException){id, index}));
    history->bodies[symbol].exception_count++;
    add_known(history, id);
    return STATUS_OK;
}

static void take_shortcut(History *history, const HistoryShortcut *shortcut) {
    Tally *tally = history->tally;
    tally->flags += shortcut->matches;
    tally->pointers += (uint64_t)shortcut->matches * pointer_width(tally->dictionary);
    tally->run_lengths += shortcut->run_lengths;
    history->source = shortcut->source;
    history->run = shortcut->run;
}

/* Whether the match's source is in an occurrence of this body. Nearly always that is the first one,
 * which spares a cache miss in `items`. */
static bool copies_body(const History *history, uint32_t symbol) {
    uint64_t item = history->source.item;
    return item == history->bodies[symbol].item || history->items.data[item] == whole_body(symbol);
}

Status history_repeat_body(History *history, uint32_t symbol) {
    const Tally *tally = history->tally;
    uint32_t chunks = history->bodies[symbol].chunks;
    HistoryShortcut *to_note = NULL;
    uint64_t flags_before = 0, run_lengths_before = 0;
    TRY(add_item(history, whole_body(symbol), false));
    for (uint32_t index = 0; index < chunks; index++) {
        if (in_match(history) && history->source.index == index && copies_body(history, symbol)) {
            history->run += chunks - index;
            history->source = (HistoryPlace){history->source.item + 1, 0};
            break;
        }
        bool starts = add_known(history, id_in_body(history, symbol, index));
        if (starts && history->shortcuts != NULL && index < HISTORY_SHORTCUTS && to_note == NULL) {
            to_note = &history->shortcuts[(size_t)symbol * HISTORY_SHORTCUTS + index];
            if (to_note->run > 0) {
                take_shortcut(history, to_note);
                return STATUS_OK;
            }
            flags_before = tally->flags;
            run_lengths_before = tally->run_lengths;
        }
    }
    if (to_note != NULL) {
        *to_note = (HistoryShortcut){
            .source = history->source,
            .matches = (uint32_t)(tally->flags - flags_before),
            .run = (uint32_t)history->run,
            .run_lengths = tally->run_lengths - run_lengths_before,
        };
    }
    return STATUS_OK;
}

void history_free(History *history) {
    free(history->items.data);
    free(history->bodies);
    free(history->exceptions.data);
    free(history->shortcuts);
    *history = (History){0};
}
