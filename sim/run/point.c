#include "sim/run/point.h"

#include "bounds/equations.h"
#include "bounds/theorems.h"
#include "sim/analysis/predicted.h"

uint64_t point_rule_value(const Point *point, const Scheme *scheme, Rule rule) {
    const Theorem *theorem = theorem_find(scheme->name);
    if (rule == RULE_OPTIMIZED) {
        return theorem_optimized_anchor(theorem, &point->subject.facts, scheme_main(scheme)->most);
    }
    return rule == RULE_TIGHTENED ? appendix_d_anchor(&point->subject.facts)
                                  : theorem->proof_parameter(&point->subject.facts);
}

static uint64_t predicted_anchor(Point *point, const Scheme *scheme) {
    uint64_t *M = &point->predicted_M[scheme->id];
    if (*M == 0) {
        *M = predicted_best_anchor(point->subject.source, &point->subject.facts, scheme);
    }
    return *M;
}

static Status add_entry(Point *point, const Sweep *sweep, Setting setting, Rule rule) {
    size_t i = 0;
    while (i < point->entries.count && !(point->entries.data[i].sweep == sweep &&
                                         setting_equals(&point->settings.data[i], &setting))) {
        i++;
    }
    if (i == point->entries.count) {
        TRY(ARRAY_PUSH(&point->settings, setting));
        TRY(ARRAY_PUSH(&point->entries, (Entry){.setting = setting, .sweep = sweep}));
    }
    point->entries.data[i].rules |= rule < RULE_COUNT ? 1U << rule : 0;
    point->entries.data[i].listed |= rule == RULE_COUNT;
    return STATUS_OK;
}

Status point_list_entries(Point *point, const Config *config) {
    point->entries.count = point->settings.count = 0;
    for (const Sweep *sweep = config->sweeps; sweep < config->sweeps + config->sweep_count;
         sweep++) {
        for (size_t i = 0; i < sweep_size(sweep); i++) {
            Choice choice = sweep_choice(sweep, i);
            if (choice.rule == RULE_BEST) {
                Search *search = &point->searches[sweep->scheme->id];
                if (search->scheme == NULL) {
                    TRY(search_start(search, &point->pilots, sweep->scheme,
                                     predicted_anchor(point, sweep->scheme)));
                }
                choice.value = search->done ? search->best : 0;
            } else if (choice.rule == RULE_PREDICTED) {
                choice.value = predicted_anchor(point, sweep->scheme);
            } else if (choice.rule != RULE_COUNT) {
                choice.value = point_rule_value(point, sweep->scheme, choice.rule);
            }
            Setting setting;
            if (config_setting(config, sweep, i, choice.value, &setting, NULL)) {
                TRY(add_entry(point, sweep, setting, choice.rule));
            }
        }
    }
    return STATUS_OK;
}

Status point_init(Point *point, const Config *config, const Source *source) {
    *point = (Point){.count = config->trials.least};
    TRY(subject_init(&point->subject, source));
    point->trials = trials_make(&point->subject, config->seed, 0, config->trials.most, true);
    point->pilots =
        trials_make(&point->subject, config->seed, SEARCH_FIRST_TRIAL, SEARCH_MOST_TRIALS, false);
    return point_list_entries(point, config);
}

Status point_expect_records(Point *point) {
    ARRAY_FOR_EACH(setting, &point->settings) {
        TRY(trials_expect(&point->trials, setting));
    }
    for (const Search *search = point->searches; search < point->searches + SCHEME_COUNT;
         search++) {
        for (uint64_t M = 1; search->scheme != NULL && M <= SEARCH_MOST_M; M++) {
            Setting setting = setting_make(search->scheme->id, M);
            TRY(trials_expect(&point->trials, &setting));
            TRY(trials_expect(&point->pilots, &setting));
        }
    }
    return STATUS_OK;
}

uint64_t point_trials_done(const Point *point, const Setting *setting) {
    return trial_table_rows_done(&point->trials.ordinary, setting, point->count);
}

void point_free(Point *point) {
    free(point->entries.data);
    free(point->settings.data);
    trials_free(&point->trials);
    trials_free(&point->pilots);
}
