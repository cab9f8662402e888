#include "schemes/engines/stream/relay.h"

#include "model/page.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>

enum { REPORT_BITS = 1 << 26 };

/* A turn mostly comes sooner than a sleeping thread could be woken, so it first spins this long. */
#define SPIN_SECONDS 1e-3

typedef enum { STAGE_CUT, STAGE_CODE, STAGE_COUNT } Stage;

/* Where a piece of the sequence starts: PAGES_TOGETHER pages, or a block if that is edited. */
typedef struct {
    uint64_t block, position;
    uint32_t page;
} Piece;

typedef struct {
    uint64_t number;
    Piece first, end;
    /* Its bits come after some free words, for the chunk under way, and each has the same place in
     * a word as in the sequence. */
    Bits bits;
    /* Once it is cut: its chunks lie between the cuts, which count from `words`. */
    const uint64_t *words;
    uint64_t words_start; /* in the sequence */
    Numbers cuts;
    Bits block, scratch;
} Segment;

/* The segments that one thread has under way, in a ring. */
typedef struct {
    Segment segments[RELAY_SEGMENTS];
    uint64_t taken, done[STAGE_COUNT];
} Backlog;

/* Aligned, since waiting threads keep reading it while another writes to the encoder. */
typedef struct {
    _Alignas(128) const RelayPlan *plan;
    const Trial *trial;
    const Monitor *monitor;
    Encoder *encoder;
    Regenerator *regenerator;
    size_t free_words; /* before a segment's bits */
    _Atomic(Status) status;
    _Atomic uint64_t turns[STAGE_COUNT]; /* segments through each stage */
    pthread_mutex_t lock;
    pthread_cond_t changed; /* a turn or the status */
    Piece next;             /* this and `taken` are under the lock */
    uint64_t taken;
    /* Each of these belongs to the thread whose turn it is at one stage. */
    Bits open;           /* the chunk under way, from the word that it starts in */
    unsigned open_start; /* in that word */
    uint64_t reported;   /* bits */
} Relay;

static Piece piece_after(const Trial *trial, Piece piece) {
    uint64_t rest = trial_block_length(trial, piece.block) - (uint64_t)piece.page * PAGE_BITS;
    uint64_t most = (uint64_t)PAGES_TOGETHER * PAGE_BITS;
    if (trial->source->edits == NULL && rest > most) {
        return (Piece){piece.block, piece.position + most, piece.page + PAGES_TOGETHER};
    }
    return (Piece){piece.block + 1, piece.position + rest, 0};
}

/* The segment is empty once the sequence has ended. */
static void take(Relay *relay, Segment *segment) {
    Piece end = segment->first = relay->next;
    if (relay->trial->length - end.position <= relay->plan->segment_bits) {
        end = (Piece){relay->trial->source->B, relay->trial->length, 0};
    }
    while (end.block < relay->trial->source->B &&
           end.position - segment->first.position < relay->plan->segment_bits) {
        end = piece_after(relay->trial, end);
    }
    relay->next = segment->end = end;
    segment->number = relay->taken++;
}

static Status generate(const Relay *relay, Segment *segment) {
    const Trial *trial = relay->trial;
    _Alignas(64) uint64_t words[PAGES_TOGETHER * PAGE_WORDS + BITS_SLACK];
    Bits *bits = &segment->bits;
    uint64_t before = 64 * relay->free_words + segment->first.position % 64;
    TRY(stop_status(relay->monitor->stop));
    TRY(bits_reserve(bits, before + segment->end.position - segment->first.position));
    bits->words[relay->free_words] = 0;
    bits->length = before;
    for (Piece piece = segment->first; piece.position < segment->end.position;
         piece = piece_after(trial, piece)) {
        if (trial->source->edits == NULL) {
            uint32_t symbol = trial->blocks[piece.block];
            TRY(bits_append(bits, words, 0,
                            trial_pages(trial, symbol, piece.page, PAGES_TOGETHER, words)));
        } else {
            TRY(stop_status(relay->monitor->stop));
            TRY(trial_block(trial, piece.block, &segment->block, &segment->scratch));
            TRY(bits_append(bits, segment->block.words, 0, segment->block.length));
        }
    }
    return STATUS_OK;
}

/* Puts the chunk under way in front of the segment. If that lacks the room, it adds the segment to
 * the chunk instead, so that a chunk that never ends is not copied again and again. */
static Status join(Relay *relay, Segment *segment) {
    Bits *open = &relay->open;
    size_t count = open->length / 64;
    segment->words_start = segment->first.position - open->length;
    if (count > relay->free_words) {
        TRY(bits_append(open, segment->bits.words + relay->free_words, open->length % 64,
                        segment->end.position - segment->first.position));
        segment->words = open->words;
        return STATUS_OK;
    }
    uint64_t *words = segment->bits.words + relay->free_words - count;
    if (open->length > 0) {
        memcpy(words, open->words, count * sizeof *words);
        words[count] |= bits_low(open->words[count], open->length % 64);
    }
    segment->words = words;
    return STATUS_OK;
}

static Status cut(Relay *relay, Segment *segment) {
    const Setting *setting = &relay->encoder->setting;
    Numbers *cuts = &segment->cuts;
    uint64_t scanned = relay->open.length;
    TRY(join(relay, segment));
    uint64_t end = segment->end.position - segment->words_start;
    cuts->count = 0;
    TRY(ARRAY_PUSH(cuts, relay->open_start));
    TRY(setting_find_cuts(setting, segment->words, relay->open_start, scanned, end,
                          relay->trial->simd, cuts));
    if (segment->end.position == relay->trial->length) {
        return setting_final_cuts(setting, segment->words, end, cuts);
    }
    if (segment->words == relay->open.words) {
        if (cuts->count == 1) {
            return STATUS_OK;
        }
        Bits spare = segment->bits;
        segment->bits = relay->open;
        relay->open = spare;
    }
    uint64_t last = cuts->data[cuts->count - 1];
    relay->open.length = 0;
    relay->open_start = last % 64;
    return last / 64 * 64 < end
               ? bits_append(&relay->open, segment->words + last / 64, 0, end - last / 64 * 64)
               : STATUS_OK;
}

static Status code(Relay *relay, Segment *segment) {
    const Numbers *cuts = &segment->cuts;
    relay->regenerator->words = segment->words;
    relay->regenerator->words_start = segment->words_start;
    TRY(encoder_code(relay->encoder, segment->words, cuts->data[0], cuts->data + 1,
                     cuts->count - 1));
    uint64_t unreported = segment->end.position - relay->reported;
    if (unreported >= REPORT_BITS) {
        monitor_advance(relay->monitor,
                        relay->plan->share * (double)unreported / (double)relay->trial->length);
        relay->reported = segment->end.position;
    }
    return STATUS_OK;
}

static void segment_free(Segment *segment) {
    bits_free(&segment->bits);
    bits_free(&segment->block);
    bits_free(&segment->scratch);
    free(segment->cuts.data);
}

static Status run_alone(Relay *relay) {
    Status status = STATUS_OK;
    Segment segment = {0};
    while (segment.end.position < relay->trial->length) {
        take(relay, &segment);
        TRY_OUT(generate(relay, &segment));
        TRY_OUT(cut(relay, &segment));
        TRY_OUT(code(relay, &segment));
    }
out:
    segment_free(&segment);
    return status;
}

static void wake_others(Relay *relay) {
    pthread_mutex_lock(&relay->lock);
    pthread_cond_broadcast(&relay->changed);
    pthread_mutex_unlock(&relay->lock);
}

static bool has_turn(const Relay *relay, const Backlog *backlog, Stage stage) {
    uint64_t done = backlog->done[stage];
    return done < (stage == STAGE_CUT ? backlog->taken : backlog->done[STAGE_CUT]) &&
           backlog->segments[done % RELAY_SEGMENTS].number == relay->turns[stage];
}

static bool must_wait(const Relay *relay, const Backlog *backlog) {
    return !has_turn(relay, backlog, STAGE_CODE) && !has_turn(relay, backlog, STAGE_CUT) &&
           relay->status == STATUS_OK;
}

/* Only a running thread has segments, so a turn comes unless one of them fails. */
static void wait_for_turn(Relay *relay, const Backlog *backlog) {
    double until = omp_get_wtime() + SPIN_SECONDS;
    while (must_wait(relay, backlog) && omp_get_wtime() < until) {
        sched_yield(); /* the other thread may be waiting for this core */
    }
    pthread_mutex_lock(&relay->lock);
    while (must_wait(relay, backlog)) {
        pthread_cond_wait(&relay->changed, &relay->lock);
    }
    pthread_mutex_unlock(&relay->lock);
}

static Status take_turn(Relay *relay, Backlog *backlog, Stage stage) {
    Segment *segment = &backlog->segments[backlog->done[stage]++ % RELAY_SEGMENTS];
    TRY(stage == STAGE_CUT ? cut(relay, segment) : code(relay, segment));
    relay->turns[stage]++;
    wake_others(relay);
    return STATUS_OK;
}

/* A thread whose turn has not come starts on a further segment, since some take much longer to
 * code than others. */
static Status run_backlog(Relay *relay, Backlog *backlog) {
    for (bool has_more = true; has_more || backlog->done[STAGE_CODE] < backlog->taken;) {
        TRY(relay->status);
        if (has_turn(relay, backlog, STAGE_CODE)) {
            TRY(take_turn(relay, backlog, STAGE_CODE));
        } else if (has_turn(relay, backlog, STAGE_CUT)) {
            TRY(take_turn(relay, backlog, STAGE_CUT));
        } else if (has_more && backlog->taken - backlog->done[STAGE_CODE] < RELAY_SEGMENTS) {
            Segment *segment = &backlog->segments[backlog->taken % RELAY_SEGMENTS];
            pthread_mutex_lock(&relay->lock);
            take(relay, segment);
            pthread_mutex_unlock(&relay->lock);
            has_more = segment->first.position < segment->end.position;
            backlog->taken += has_more;
            TRY(has_more ? generate(relay, segment) : STATUS_OK);
        } else {
            wait_for_turn(relay, backlog);
        }
    }
    return STATUS_OK;
}

static void run_beside_others(Relay *relay) {
    Backlog backlog = {0};
    status_merge(&relay->status, run_backlog(relay, &backlog));
    wake_others(relay);
    for (size_t i = 0; i < RELAY_SEGMENTS; i++) {
        segment_free(&backlog.segments[i]);
    }
}

Status relay_run(const RelayPlan *plan, const Trial *trial, const Monitor *monitor,
                 Encoder *encoder, Regenerator *regenerator) {
    Relay relay = {
        .plan = plan,
        .trial = trial,
        .monitor = monitor,
        .encoder = encoder,
        .regenerator = regenerator,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .changed = PTHREAD_COND_INITIALIZER,
        .free_words = trial->length > plan->segment_bits ? plan->segment_bits / 64 : 0,
    };
    if (plan->threads == 1) {
        relay.status = run_alone(&relay);
    } else {
#pragma omp taskgroup
        for (unsigned thread = 0; thread < plan->threads; thread++) {
#pragma omp task shared(relay)
            run_beside_others(&relay);
        }
    }
    regenerator->words = NULL;
    bits_free(&relay.open);
    return relay.status;
}
