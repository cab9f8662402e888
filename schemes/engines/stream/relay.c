#include "schemes/engines/stream/relay.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>

/* A turn mostly comes sooner than a sleeping thread could be woken, so it first spins this long. */
#define SPIN_SECONDS 1e-3

/* The segments that one thread has made, in a ring. */
typedef struct {
    _Alignas(128) Segment segments[RELAY_MOST_BACKLOG];
    uint64_t taken, cut;
    uint64_t coded; /* by this thread */
    bool is_first, saw_end;
} Backlog;

enum { MOST_UNDER_WAY = RELAY_MOST_THREADS * RELAY_MOST_BACKLOG };

/* Aligned, since waiting threads keep reading it while another writes to the encoder. */
typedef struct {
    _Alignas(128) const RelayPlan *plan;
    Segmenter *segmenter; /* segments are taken under the lock */
    _Atomic(Status) status;
    _Atomic uint64_t cut, coded;      /* segments */
    Segment *to_code[MOST_UNDER_WAY]; /* a ring, by number */
    pthread_mutex_t lock;
    pthread_cond_t changed; /* one of those counts, or the status */
} Relay;

static Status run_alone(Segmenter *segmenter) {
    Status status = STATUS_OK;
    Segment segment = {0};
    while (segmenter_has_more(segmenter)) {
        segmenter_take(segmenter, &segment);
        TRY_OUT(segmenter_generate(segmenter, &segment));
        TRY_OUT(segmenter_cut(segmenter, &segment));
        TRY_OUT(segmenter_code(segmenter, &segment));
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

static bool may_code(const Relay *relay, const Backlog *backlog) {
    if (relay->plan->has_one_coder) {
        return backlog->is_first && relay->coded < relay->cut;
    }
    return backlog->coded < backlog->cut &&
           backlog->segments[backlog->coded % relay_backlog(relay->plan)].number == relay->coded;
}

static bool may_cut(const Relay *relay, const Backlog *backlog) {
    return backlog->cut < backlog->taken &&
           backlog->segments[backlog->cut % relay_backlog(relay->plan)].number == relay->cut;
}

static bool may_take(const Relay *relay, const Backlog *backlog) {
    return !backlog->saw_end &&
           (backlog->taken < relay_backlog(relay->plan) ||
            backlog->segments[backlog->taken % relay_backlog(relay->plan)].number < relay->coded);
}

/* Once a thread has seen the end, no more segments are taken. */
static bool is_done(const Relay *relay, const Backlog *backlog) {
    if (!backlog->saw_end || backlog->cut < backlog->taken) {
        return false;
    }
    if (relay->plan->has_one_coder) {
        return !backlog->is_first || backlog->coded == relay->segmenter->taken;
    }
    return backlog->coded == backlog->taken;
}

static bool must_wait(const Relay *relay, const Backlog *backlog) {
    return !may_code(relay, backlog) && !may_cut(relay, backlog) && !may_take(relay, backlog) &&
           relay->status == STATUS_OK;
}

/* Only a running thread has segments or is the coder, so work comes unless one of them fails. */
static void wait_for_work(Relay *relay, const Backlog *backlog) {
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

static Status code_next(Relay *relay, Backlog *backlog) {
    TRY(segmenter_code(relay->segmenter, relay->to_code[relay->coded % MOST_UNDER_WAY]));
    backlog->coded++;
    relay->coded++;
    wake_others(relay);
    return STATUS_OK;
}

static Status cut_next(Relay *relay, Backlog *backlog) {
    Segment *segment = &backlog->segments[backlog->cut++ % relay_backlog(relay->plan)];
    TRY(segmenter_cut(relay->segmenter, segment));
    relay->to_code[segment->number % MOST_UNDER_WAY] = segment;
    relay->cut++;
    wake_others(relay);
    return STATUS_OK;
}

static Status generate_next(Relay *relay, Backlog *backlog) {
    Segment *segment = &backlog->segments[backlog->taken % relay_backlog(relay->plan)];
    pthread_mutex_lock(&relay->lock);
    backlog->saw_end = !segmenter_has_more(relay->segmenter);
    if (!backlog->saw_end) {
        segmenter_take(relay->segmenter, segment);
        backlog->taken++;
    }
    pthread_mutex_unlock(&relay->lock);
    return backlog->saw_end ? STATUS_OK : segmenter_generate(relay->segmenter, segment);
}

static Status run_backlog(Relay *relay, Backlog *backlog) {
    while (!is_done(relay, backlog)) {
        TRY(relay->status);
        if (may_cut(relay, backlog)) {
            TRY(cut_next(relay, backlog));
        } else if (may_code(relay, backlog)) {
            TRY(code_next(relay, backlog));
        } else if (may_take(relay, backlog)) {
            TRY(generate_next(relay, backlog));
        } else {
            wait_for_work(relay, backlog);
        }
    }
    return STATUS_OK;
}

/* The coder may still need the segments of a thread that is done, so they are all freed here. */
static Status run_together(const RelayPlan *plan, Segmenter *segmenter) {
    Relay relay = {.plan = plan,
                   .segmenter = segmenter,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .changed = PTHREAD_COND_INITIALIZER};
    Backlog backlogs[RELAY_MOST_THREADS] = {{.is_first = true}};
    atomic_size_t started = 0;
#pragma omp taskgroup
    for (unsigned thread = 0; thread < plan->threads; thread++) {
#pragma omp task shared(relay, backlogs, started)
        {
            status_merge(&relay.status, run_backlog(&relay, &backlogs[started++]));
            wake_others(&relay);
        }
    }
    for (size_t i = 0; i < MOST_UNDER_WAY; i++) {
        segment_free(&backlogs[i / RELAY_MOST_BACKLOG].segments[i % RELAY_MOST_BACKLOG]);
    }
    return relay.status;
}

Status relay_run(const RelayPlan *plan, const Trial *trial, const Monitor *monitor,
                 Encoder *encoder, Regenerator *regenerator) {
    Segmenter segmenter = {
        .trial = trial,
        .monitor = monitor,
        .encoder = encoder,
        .regenerator = regenerator,
        .segment_bits = plan->segment_bits,
        .share = plan->share,
        .free_words = trial->length > plan->segment_bits ? plan->segment_bits / 64 : 0,
    };
    Status status = plan->threads == 1 ? run_alone(&segmenter) : run_together(plan, &segmenter);
    regenerator->words = NULL;
    bits_free(&segmenter.open);
    return status;
}
