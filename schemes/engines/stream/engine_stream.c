/* The stream engine: feeds every bit of the trial to the real encoder. */
#include "schemes/engines/forecast.h"
#include "schemes/engines/stream/relay.h"

#include <math.h>

/* A segment should stay in the cache, and yet have some chunks. Threads that share a setting take
 * the longest, to spread the cost of taking turns. */
#define SEGMENT_BITS 0x1p18
#define MOST_SEGMENT_BITS 0x1p22
#define SEGMENT_CHUNKS 4

/* Bytes a second, of a chunker that is not the paper's and does not give its own. */
#define USUAL_SPEED 6.25e8

/* Follows the blocks as the chunks go by, to count the stored bits that lie in repeated ones. */
typedef struct {
    const Trial *trial;
    uint64_t next_block, block_end;
    uint32_t seen;
    bool in_repeat;
    uint64_t restored;
} Repeats;

static void observe_chunk(void *context, uint64_t start, uint64_t length, bool is_new) {
    Repeats *repeats = context;
    for (uint64_t end = start + length; is_new && start < end;) {
        while (repeats->block_end <= start) {
            uint32_t symbol = repeats->trial->blocks[repeats->next_block];
            repeats->in_repeat = symbol < repeats->seen;
            repeats->seen += !repeats->in_repeat;
            repeats->block_end += trial_block_length(repeats->trial, repeats->next_block++);
        }
        uint64_t piece_end = min_u64(end, repeats->block_end);
        repeats->restored += repeats->in_repeat ? piece_end - start : 0;
        start = piece_end;
    }
}

/* Shorter symbols cost more to find and generate again than their chunks cost to keep, and so do
 * edited blocks, which can only be made whole. */
static bool regenerates(const Source *source) {
    return source->law.mean >= 4096 && source->edits == NULL;
}

static double forecast_chunks(const Forecast *forecast) {
    return forecast->sequence_bits / forecast->mean_chunk + 1;
}

static double forecast_entries(const Forecast *forecast) {
    return fmin(forecast_chunks(forecast), forecast->body_chunks - forecast->short_chunks +
                                               forecast->short_distinct + forecast->seam_distinct);
}

/* With fewer chunks than this, the forecast takes longer than it saves. */
enum { RESERVE_FROM_CHUNKS = 4096 };

/* Growing step by step clears twice the memory. But short chunks gain nothing from a table sized in
 * advance, and unless the lengths spread the offsets of fixed-length chunks, the forecast can be
 * many times too high. */
static Status reserve_entries(Dictionary *dictionary, const Source *source,
                              const Setting *setting) {
    if ((double)source->B * source->law.mean < RESERVE_FROM_CHUNKS * setting->mean_length) {
        return STATUS_OK;
    }
    Forecast forecast = forecast_make(source, setting, LENGTHS_EXACT);
    bool spread = setting->period != 0 && source->law.kind == LAW_UNIFORM && source->align == 0 &&
                  source->law.longest - source->law.shortest >= setting->period;
    if (!(setting->seam_chunks != 0 || spread) || forecast.mean_chunk < REGENERATOR_FROM_BITS) {
        return STATUS_OK;
    }
    return dictionary_reserve(dictionary, (size_t)fmin(forecast_entries(&forecast), 0x1p31));
}

/* How many settings are measured at a time. */
static size_t side_by_side(const Plan *plan) {
    return plan->thrift > 0 ? 1 : min_u64(plan->setting_count, plan->threads);
}

static RelayPlan plan_relay(const Plan *plan, const Setting *setting) {
    size_t threads = min_u64((plan->threads - 1) / side_by_side(plan) + 1, RELAY_MOST_THREADS);
    double bits =
        fmin(fmax(SEGMENT_CHUNKS * setting->mean_length, SEGMENT_BITS), MOST_SEGMENT_BITS);
    /* Content-defined chunks of a repeat are known by their places, and their bits go unread. */
    bool has_one_coder = regenerates(plan->source) && setting->period == 0;
    return (RelayPlan){(unsigned)threads, (uint64_t)(threads > 1 ? MOST_SEGMENT_BITS : bits),
                       1 / (double)plan->setting_count, has_one_coder};
}

static Status measure_setting(const Plan *plan, const Setting *setting, const Trial *trial,
                              const Monitor *monitor, Tally *tally) {
    Status status = STATUS_OK;
    Repeats repeats = {.trial = trial};
    Regenerator regenerator = {0};
    Encoder encoder;
    if (trial->length == 0) { /* all was deleted, which the codes leave room to say in one bit */
        *tally = (Tally){.header = 1};
        return STATUS_OK;
    }
    encoder_init(&encoder, setting, trial->simd, NULL);
    encoder.observer = observe_chunk;
    encoder.observer_context = &repeats;
    if (regenerates(trial->source)) {
        TRY_OUT(regenerator_init(&regenerator, trial));
        encoder.dictionary.recall = regenerator_recall(&regenerator);
        TRY_OUT(reserve_entries(&encoder.dictionary, trial->source, setting));
    }
    RelayPlan relay = plan_relay(plan, setting);
    TRY_OUT(relay_run(&relay, trial, monitor, &encoder, &regenerator));
    TRY_OUT(encoder_finish(&encoder, tally));
    tally->restored = repeats.restored;
out:
    encoder_free(&encoder);
    regenerator_free(&regenerator);
    return status;
}

static Status measure(const Plan *plan, const Trial *trial, const Monitor *monitor, Tally *tallies,
                      double *risk) {
    _Atomic(Status) status = STATUS_OK;
    *risk = 0;
    if (side_by_side(plan) <= 1) {
        for (size_t i = 0; i < plan->setting_count; i++) {
            TRY(measure_setting(plan, &plan->settings[i], trial, monitor, &tallies[i]));
        }
        return STATUS_OK;
    }
#pragma omp taskgroup
    for (size_t i = 0; i < plan->setting_count; i++) {
        /* This thread keeps the last: while it waited, it could not help with another's relay. */
#pragma omp task shared(status) if (i + 1 < plan->setting_count)
        status_merge(&status,
                     measure_setting(plan, &plan->settings[i], trial, monitor, &tallies[i]));
    }
    return status;
}

static double edit_seconds(const Source *source, const Forecast *forecast) {
    const Edits *edits = source->edits;
    return edits == NULL
               ? 0
               : 2e-7 * (double)source->B +
                     forecast->sequence_bits * (4e-8 * edits->flip + 2e-7 * edits->splice);
}

/* Of the chunks, about this share at most is too short to be generated again. */
static double kept_share(const Setting *setting) {
    return setting->shortest >= REGENERATOR_FROM_BITS
               ? 0
               : fmin(1, REGENERATOR_FROM_BITS / setting->mean_length);
}

static Status prepare(Plan *plan) {
    double largest = 0, total = 0;
    for (size_t i = 0; i < plan->setting_count; i++) {
        const Setting *setting = &plan->settings[i];
        Forecast forecast = forecast_make(plan->source, setting, LENGTHS_EXACT);
        double chunks = forecast_chunks(&forecast), entries = forecast_entries(&forecast);
        double stored =
            fmin(forecast.sequence_bits,
                 (entries + forecast.seam_distinct) * forecast.mean_chunk + forecast.alphabet_bits);
        if (regenerates(plan->source)) {
            stored = fmin(stored, entries * kept_share(setting) * REGENERATOR_FROM_BITS) +
                     8 * (double)plan->source->B;
        }
        /* The chunk under way and its copy on the way into the dictionary, and the segments. */
        RelayPlan relay = plan_relay(plan, setting);
        double segment = (double)relay.segment_bits;
        segment += plan->source->edits != NULL ? plan->source->law.longest : 0;
        double segments = relay.threads > 1 ? relay.threads * relay_backlog(&relay) : 1;
        double pending =
            2 * fmin(forecast.sequence_bits, 16 * forecast.mean_chunk) +
            fmin(forecast.sequence_bits, segments * segment) * (2 + 64 / forecast.mean_chunk);
        double memory = (stored + pending) / 8 + 56 * entries +
                        ((double)setting->coder->bytes_per_chunk * chunks +
                         (double)setting->coder->bytes_per_entry * entries);
        largest = fmax(largest, memory);
        total += memory;
        plan->seconds += 1e-6 + 4e-11 * forecast.sequence_bits + 3e-8 * chunks + 1e-7 * entries +
                         5e-8 * (double)plan->source->B + edit_seconds(plan->source, &forecast);
        if (setting->period == 0 && setting->anchor == 0) {
            double speed = setting->chunker->speed > 0 ? setting->chunker->speed : USUAL_SPEED;
            plan->seconds += forecast.sequence_bits / 8 / speed;
        }
    }
    plan->memory += fmin(total, largest * (double)side_by_side(plan));
    return STATUS_OK;
}

static bool supports(const Source *source, const Setting *setting) {
    (void)source;
    (void)setting;
    return true;
}

const Engine engine_stream = {"stream", supports, prepare, measure};
