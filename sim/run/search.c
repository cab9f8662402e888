#include "sim/run/search.h"

#include "schemes/engines/forecast.h"
#include "sim/analysis/ranking.h"
#include "sim/analysis/stopping.h"

/* An M is out of reach if the alphabet has more short chunks than this, about 4 GiB of them. */
#define MOST_SHORT_CHUNKS 3e8

/* Trials are added while another M might be better by more than this share of the rate. */
#define TOLERATED_LOSS 0.01

enum { SHORT_CHUNK_BITS = 90 };

/* The first pilot trials draw PILOT_SYMBOLS symbols in all, within these limits. The least ones
 * hold only as far as the work is affordable. */
enum { PILOT_SYMBOLS = 4096, MOST_FIRST_PILOTS = 128, MOST_COSTLY_PILOTS = 16, LEAST_PILOTS = 4 };

static bool is_within_reach(const Source *source, const Scheme *scheme, uint64_t M) {
    Setting setting = setting_make(scheme->id, M);
    return forecast_make(source, &setting, SHORT_CHUNK_BITS).short_chunks <= MOST_SHORT_CHUNKS;
}

static Status list_window(const Search *search, Settings *settings) {
    for (uint64_t M = search->low; M <= search->high; M++) {
        TRY(ARRAY_PUSH(settings, setting_make(search->scheme->id, M)));
    }
    return STATUS_OK;
}

static Status affordable_trials(const Search *search, const Trials *pilots, uint64_t *count) {
    Status status = STATUS_OK;
    Settings settings = {0};
    TRY_OUT(list_window(search, &settings));
    status = trials_affordable(pilots, &settings, AUTO_SECONDS, count);
out:
    free(settings.data);
    return status;
}

/* True if that changes the window. */
static bool widen(Search *search, uint64_t also) {
    uint64_t below = search->best - min_u64(SEARCH_MARGIN, search->best - search->lowest);
    uint64_t above = min_u64(max_u64(search->best + SEARCH_MARGIN, also), SEARCH_MOST_M);
    bool changes = below < search->low || search->high < above;
    search->low = min_u64(search->low, below);
    search->high = max_u64(search->high, above);
    return changes;
}

Status search_start(Search *search, const Trials *pilots, const Scheme *scheme, uint64_t M) {
    const Source *source = pilots->subject->source;
    uint64_t lowest = 1, affordable = 0, symbols = min_u64(source->A, source->B);
    while (lowest < SEARCH_MOST_M && !is_within_reach(source, scheme, lowest)) {
        lowest++;
    }
    /* Past log L + 1 a block hardly ever has an anchor, and the rate gives no hint of the way. */
    M = max_u64(min_u64(M, bits_needed(source->law.longest) - 1), lowest);
    *search = (Search){.scheme = scheme, .low = M, .high = M, .lowest = lowest, .best = M};
    (void)widen(search, 0);
    TRY(affordable_trials(search, pilots, &affordable));
    uint64_t enough = min_u64((PILOT_SYMBOLS + symbols - 1) / symbols, MOST_FIRST_PILOTS);
    search->trials = max_u64(min_u64(enough, MOST_COSTLY_PILOTS),
                             min_u64(max_u64(enough, LEAST_PILOTS), affordable));
    return STATUS_OK;
}

Status search_request(const Search *search, Trials *pilots, Queue *queue) {
    Status status = STATUS_OK;
    Settings settings = {0};
    TRY_OUT(list_window(search, &settings));
    status = trials_request(pilots, queue, &settings, search->trials);
out:
    free(settings.data);
    return status;
}

static bool evidence_at(const Search *search, const Trials *pilots, uint64_t M,
                        Evidence *evidence) {
    Setting setting = setting_make(search->scheme->id, M);
    return trials_evidence(pilots, &setting, search->trials, evidence);
}

/* Sets the rates and the best. False if the window is not all measured. */
static bool rank(Search *search, const Trials *pilots) {
    uint64_t best = search->low;
    double information = 0;
    for (uint64_t M = search->low; M <= search->high; M++) {
        Evidence evidence;
        if (!evidence_at(search, pilots, M, &evidence)) {
            return false;
        }
        if (M == search->low) {
            Means means = evidence_means(&evidence);
            information = means.bits - means.excess;
        }
        search->rates[M] = information + ranking_excess(&evidence);
        best = search->rates[M] < search->rates[best] ? M : best;
    }
    search->best = best;
    return true;
}

/* Sets the ties, and `*in_doubt` if one of them might be much better than the best. */
static Status find_ties(Search *search, const Trials *pilots, bool *in_doubt) {
    Evidence best, other;
    (void)evidence_at(search, pilots, search->best, &best);
    search->ties = 0;
    for (uint64_t M = search->low; M <= search->high; M++) {
        Interval difference;
        if (M != search->best && evidence_at(search, pilots, M, &other)) {
            TRY(ranking_difference(&best, &other, &difference));
            search->ties |= difference.low <= 0 ? UINT64_C(1) << M : 0;
            *in_doubt |= difference.low < -TOLERATED_LOSS * search->rates[search->best];
        }
    }
    return STATUS_OK;
}

/* An M that finds no anchor in the whole sequence stores it as it is. So a valley above that length
 * is not the lowest point, and the window goes on to such an M. */
static uint64_t beyond_any_valley(const Search *search, const Facts *facts) {
    double whole = facts->B * facts->L;
    return search->rates[search->best] > whole ? bits_needed((uint64_t)whole) + SEARCH_MARGIN : 0;
}

Status search_advance(Search *search, const Trials *pilots) {
    while (search_is_open(search) && rank(search, pilots)) {
        if (widen(search, beyond_any_valley(search, &pilots->subject->facts))) {
            continue;
        }
        bool in_doubt = false;
        uint64_t affordable = 0;
        TRY(find_ties(search, pilots, &in_doubt));
        TRY(affordable_trials(search, pilots, &affordable));
        search->done = !in_doubt || search->trials >= affordable;
        if (!search->done) {
            search->trials = min_u64(2 * search->trials, affordable);
        }
    }
    return STATUS_OK;
}
