#include "schemes/engines/blocks/counting/counter.h"

Status counter_start(Counter *counter) {
    const CounterPlan *plan = counter->plan;
    if (!plan->codes_runs) {
        return name_table_init(&counter->table, plan->table_size, 0);
    }
    TRY(name_table_init(&counter->table, plan->table_size,
                        history_id_bytes(counter->trial->source, counter->setting)));
    return history_init(&counter->history, counter->trial, counter->setting, plan->shortcuts,
                        &counter->tally);
}

/* The next two leave the flags, pointers and run lengths of multi-chunk to the history. */
static void count_new(Counter *counter, uint64_t chunks, uint64_t length, uint64_t repeated) {
    Tally *tally = &counter->tally;
    tally->chunks += chunks;
    tally->dictionary += chunks;
    tally->new_chunks += length;
    tally->restored += repeated;
    tally->flags += counter->plan->codes_runs ? 0 : chunks;
}

static void count_known(Counter *counter, uint64_t chunks) {
    Tally *tally = &counter->tally;
    tally->chunks += chunks;
    if (!counter->plan->codes_runs) {
        tally->flags += chunks;
        tally->pointers += chunks * pointer_width(tally->dictionary);
    }
}

static Status count_chunk(Counter *counter, Name name, uint64_t length, uint64_t repeated) {
    uint64_t id = history_next_id(&counter->history);
    bool is_new = false;
    TRY(name_table_intern(&counter->table, name, &id, &is_new));
    if (counter->plan->codes_runs) {
        TRY(history_add_chunk(&counter->history, id, is_new));
    }
    if (is_new) {
        count_new(counter, 1, length, repeated);
    } else {
        count_known(counter, 1);
    }
    return STATUS_OK;
}

static Status count_lone_chunk(Counter *counter, const Step *step) {
    if (counter->plan->codes_runs) {
        TRY(history_add_lone(&counter->history));
    }
    count_new(counter, 1, step->length, step->repeated);
    return STATUS_OK;
}

static void count_new_in_body(Counter *counter, uint32_t chunks) {
    if (chunks > 0 && counter->plan->codes_runs) {
        history_add_new(&counter->history, chunks);
    }
    count_new(counter, chunks, 0, 0);
}

/* Some short chunks of a body that have occurred before. */
typedef struct {
    const ShortChunk *chunks[COUNTER_QUEUE];
    uint64_t ids[COUNTER_QUEUE];
    size_t count;
} Repeats;

/* Looks up the listed chunks from `*next` to `end`, until `repeats` is full. Where two repeats are
 * neighbours, the history will be asked whether the second extends the match of the first. */
static Status find_repeats(Counter *counter, uint32_t symbol, size_t *next, size_t end,
                           Repeats *repeats) {
    const Shorts *shorts = counter->shorts;
    size_t count = 0;
    for (; *next < end && count < COUNTER_QUEUE; ++*next) {
        const ShortChunk *chunk = &shorts->listed.data[*next];
        if (*next + NAME_TABLE_AHEAD < shorts->listed.count) {
            name_table_prefetch(&counter->table, chunk[NAME_TABLE_AHEAD].name);
        }
        bool is_new = false;
        repeats->chunks[count] = chunk;
        repeats->ids[count] = history_body_id(&counter->history, symbol, chunk->index);
        TRY(name_table_intern(&counter->table, chunk->name, &repeats->ids[count], &is_new));
        count += !is_new;
    }
    for (size_t i = 1; i < count && counter->plan->codes_runs; i++) {
        if (repeats->chunks[i]->index == repeats->chunks[i - 1]->index + 1) {
            history_prefetch_after(&counter->history, repeats->ids[i - 1]);
        }
    }
    repeats->count = count;
    return stop_status(counter->stop);
}

/* All its chunks are new, except for short ones that have occurred before. */
static Status count_first_body(Counter *counter, const Step *step) {
    const Numbers *ends = &counter->shorts->listed_end;
    bool codes_runs = counter->plan->codes_runs;
    uint32_t counted = 0;
    counter->tally.new_chunks += step->length;
    if (codes_runs) {
        TRY(history_begin_body(&counter->history, step->symbol, step->chunks));
    }
    for (size_t next = shorts_first(ends, step->offset); next < ends->data[step->offset];) {
        Repeats repeats;
        TRY(find_repeats(counter, step->symbol, &next, ends->data[step->offset], &repeats));
        for (size_t i = 0; i < repeats.count; i++) {
            const ShortChunk *chunk = repeats.chunks[i];
            count_new_in_body(counter, chunk->index - counted);
            if (codes_runs) {
                TRY(history_add_exception(&counter->history, step->symbol, chunk->index,
                                          repeats.ids[i]));
            }
            count_known(counter, 1);
            counter->tally.new_chunks -= chunk->length;
            counted = chunk->index + 1;
        }
    }
    count_new_in_body(counter, step->chunks - counted);
    return STATUS_OK;
}

/* Long chunks are new exactly when the symbol has not been cut at this offset before. */
static Status count_fixed_body(Counter *counter, const Step *step, bool is_lone) {
    uint64_t D = counter->setting->period, unused = 0;
    bool is_new = true;
    if (!is_lone) {
        TRY(name_table_intern(&counter->table, step->name, &unused, &is_new));
    }
    if (!is_new) {
        count_known(counter, step->chunks);
    } else if (D > counter->plan->short_bits) {
        count_new(counter, step->chunks, step->length, step->repeated);
    } else {
        TRY(trial_symbol(counter->trial, step->symbol, &counter->symbol));
        for (uint64_t at = step->offset; at < step->offset + step->length; at += D) {
            Name name = name_of_content(bits_peek128(counter->symbol.words, at, D), D);
            TRY(count_chunk(counter, name, D, step->repeated > 0 ? D : 0));
            if (stop_requested(counter->stop)) {
                return STATUS_INTERRUPTED;
            }
        }
    }
    return STATUS_OK;
}

static Status count_step(Counter *counter, const Step *step, bool is_lone) {
    switch (step->kind) {
    case STEP_CHUNK:
        return is_lone ? count_lone_chunk(counter, step)
                       : count_chunk(counter, step->name, step->length, step->repeated);
    case STEP_FIRST_BODY:
        return count_first_body(counter, step);
    case STEP_FIXED_BODY:
        return count_fixed_body(counter, step, is_lone);
    case STEP_REPEATED_BODY:
        break;
    }
    count_known(counter, step->chunks);
    return counter->plan->codes_runs ? history_repeat_body(&counter->history, step->symbol)
                                     : STATUS_OK;
}

Status counter_drain(Counter *counter) {
    size_t queued = counter->queued;
    counter->queued = 0;
    bool is_lone[COUNTER_QUEUE] = {false};
    for (size_t i = 0; i < queued && counter->sieve != NULL; i++) {
        const Step *step = &counter->queue[i];
        is_lone[i] = step->sifted && !sieve_passes(counter->sieve, step->key);
        if (step->sifted && !is_lone[i]) {
            name_table_prefetch(&counter->table, step->name);
        }
    }
    for (size_t i = 0; i < queued; i++) {
        TRY(count_step(counter, &counter->queue[i], is_lone[i]));
    }
    return STATUS_OK;
}

Status counter_finish(Counter *counter, Tally *tally, double *risk) {
    TRY(counter_drain(counter));
    history_flush(&counter->history);
    *tally = counter->tally;
    tally->header = gamma_length(counter->trial->length);
    *risk = counter->plan->split_risk + (double)counter->table.comparisons * 0x1p-64;
    return STATUS_OK;
}

void counter_free(Counter *counter) {
    name_table_free(&counter->table);
    history_free(&counter->history);
    bits_free(&counter->symbol);
}
