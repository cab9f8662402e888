#include "sim/verify/audit.h"

#include "model/sources/kind.h"
#include "sim/base/process/machine.h"
#include "sim/run/point.h"

#include <string.h>

/* Seconds of one core for the studies of a config: each, and all of them if that is less. */
#define STUDY_SECONDS 4.0
#define CONFIG_SECONDS 120.0
#define QUICK_SHARE 0.05

/* A row's share of the memory, its JSON included. */
enum { ROW_BYTES = 3 * sizeof(Row), STUDIES_PER_SETTING = 3 };

const Section *const audit_sections[] = {&section_examples, &section_codes, &section_a,
                                         &section_b,        &section_c,     &section_d,
                                         &section_e,        &section_f,     &section_theorems,
                                         &section_regimes,  &section_tiny,  NULL};

static Status test_claim(Audit *audit, Case *c, const Section *section, const Claim *claim,
                         size_t place) {
    const char *why = claim->unmet != NULL ? claim->unmet(c) : NULL;
    Row row = {.section = section, .claim = claim, .order = place << 40 | audit->rows.count};
    row.check = why != NULL ? check_none(VERDICT_NOT_APPLICABLE, why) : claim->test(c);
    TRY(audit->sampler.status);
    if (audit->drops_inapplicable && row.check.kind == CHECK_NONE &&
        row.check.verdict == VERDICT_NOT_APPLICABLE) {
        return STATUS_OK;
    }
    row.source = c->source != NULL ? source_describe(c->source) : row.source;
    row.setting = c->setting != NULL ? *c->setting : row.setting;
    return ARRAY_PUSH(&audit->rows, row);
}

static Status test_scope(Audit *audit, Case *c, unsigned scope, const char *keys) {
    size_t place = 0;
    for (const Section *const *section = audit_sections; *section != NULL; section++) {
        bool wanted = keys == NULL || strchr(keys, (*section)->key) != NULL;
        for (size_t i = 0; i < (*section)->count; i++, place++) {
            if (wanted && ((*section)->claims[i].scope & scope) != 0) {
                TRY(test_claim(audit, c, *section, &(*section)->claims[i], place));
            }
        }
    }
    audit->done += audit->share / (double)(c->setting_count + 1);
    progress_update(&audit->progress, audit->done);
    return STATUS_OK;
}

/* Moves the settings of the paper's schemes to the front, and returns their number. */
static size_t keep_the_papers(Settings *settings) {
    size_t kept = 0;
    for (size_t i = 0; i < settings->count; i++) {
        if (settings->data[i].scheme != NULL) {
            settings->data[kept++] = settings->data[i];
        }
    }
    return kept;
}

Status audit_case(Audit *audit, const Config *config, size_t source, const char *keys,
                  double share) {
    Status status = STATUS_OK;
    Point point = {0};
    Case c = case_make(&audit->sampler, NULL, NULL, 0);
    audit->share = share;
    if (config == NULL) {
        return test_scope(audit, &c, ON_PAPER, keys);
    }
    TRY_OUT(point_init(&point, config, &config->sources.data[source]));
    c = case_make(&audit->sampler, point.subject.source, point.settings.data,
                  keep_the_papers(&point.settings));
    TRY_OUT(test_scope(audit, &c, ON_SOURCE, keys));
    for (size_t i = 0; i < c.setting_count; i++) {
        case_choose(&c, &c.settings[i]);
        TRY_OUT(test_scope(audit, &c, 1U << c.setting->scheme->id, keys));
    }
out:
    case_free(&c);
    point_free(&point);
    return status;
}

static Status count_settings(const Config *config, double *settings, Error *error) {
    bool searches = false;
    const Sweep *other = NULL; /* than the paper's */
    *settings = 0;
    for (const Sweep *sweep = config->sweeps; sweep < config->sweeps + config->sweep_count;
         sweep++) {
        if (sweep->scheme == NULL) {
            other = sweep;
            continue;
        }
        for (size_t i = 0; i < sweep_size(sweep); i++) {
            bool is_best = sweep_choice(sweep, i).rule == RULE_BEST;
            searches |= is_best;
            *settings += !is_best;
        }
    }
    if (*settings == 0 && !searches) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: schemes: verify needs one of the paper's three",
                    config->path);
    }
    if (*settings == 0) {
        return FAIL(error, STATUS_BAD_INPUT, "%s: schemes: verify needs an M other than \"best\"",
                    config->path);
    }
    if (other != NULL) {
        notice("warning: the paper makes no claim about schemes like '%s', so they are left out",
               text_excerpt(other->name).text);
    }
    if (searches) {
        notice("warning: verify does not search for the best M, so \"best\" is left out");
    }
    return STATUS_OK;
}

Status audit_config(Audit *audit, const Config *config, Error *error) {
    double settings = 0, sources = (double)config->sources.count, claims = 0;
    TRY(count_settings(config, &settings, error));
    ARRAY_FOR_EACH(source, &config->sources) {
        if (!source_is_papers(source)) {
            return FAIL(error, STATUS_BAD_INPUT,
                        "%s: source: verify needs the paper's kind of source: %s", config->path,
                        source_departure(source));
        }
    }
    for (const Section *const *section = audit_sections; *section != NULL; section++) {
        claims += (double)(*section)->count;
    }
    /* No more than a third of the claims are for any one scheme, or for the source. */
    TRY(machine_require_memory(sources * (settings + 1) * claims / 3 * ROW_BYTES, config->path,
                               "; audit fewer sources or settings", error));
    audit->sampler.error = error;
    audit->sampler.seconds =
        (audit->sampler.quick ? QUICK_SHARE : 1) *
        fmin(STUDY_SECONDS, CONFIG_SECONDS / (sources * (STUDIES_PER_SETTING * settings + 1)));
    for (size_t i = 0; i < config->sources.count; i++) {
        TRY(audit_case(audit, config, i, NULL, 1 / sources));
    }
    return STATUS_OK;
}

static int by_order(const void *left, const void *right) {
    const Row *a = left, *b = right;
    return (a->order > b->order) - (a->order < b->order);
}

void audit_judge(Audit *audit) {
    if (audit->rows.count > 0) {
        qsort(audit->rows.data, audit->rows.count, sizeof(Row), by_order);
    }
    audit->sampled = 0;
    memset(audit->outcomes, 0, sizeof audit->outcomes);
    for (size_t i = 0; i < audit->rows.count; i++) {
        audit->sampled += check_is_sampled(&audit->rows.data[i].check);
    }
    for (size_t i = 0; i < audit->rows.count; i++) {
        Row *row = &audit->rows.data[i];
        Verdict verdict = check_verdict(&row->check, verdict_miss(audit->sampled));
        bool known = verdict == VERDICT_VIOLATED && row->claim->finding != NULL;
        row->outcome = known ? OUTCOME_FINDING : verdict;
        audit->outcomes[row->outcome]++;
    }
}

const char *audit_outcome_name(unsigned outcome) {
    return outcome == OUTCOME_FINDING ? "finding" : verdict_names[outcome];
}

void audit_free(Audit *audit) {
    free(audit->rows.data);
    *audit = (Audit){0};
}
