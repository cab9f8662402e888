#include "sim/verify/report/wording.h"

#include <inttypes.h>
#include <string.h>

enum { MOST_NAMES = 3 };

static Text number(double value, int digits) {
    bool plain = fabs(value) < 1e7 && fabs(value) >= pow(10, digits - 1);
    return plain ? text_format("%.0f", value) : text_format("%.*g", digits, value + 0.0);
}

/* Enough to tell the measured value from the claimed one. */
static int digits_for(double measured, double claimed) {
    double gap = fabs(measured - claimed) / fmax(fabs(measured), fabs(claimed));
    return gap > CHECK_ROUNDING ? (int)fmin(10, fmax(5, 2 - floor(log10(gap)))) : 5;
}

static const char *why_unsettled(const Row *row, Interval interval) {
    if (row->outcome == VERDICT_VACUOUS) {
        return "any chance meets this bound";
    }
    if (row->outcome != VERDICT_INCONCLUSIVE) {
        return "";
    }
    if (isnan(interval.low)) {
        return "the trials are too few or too alike for an interval";
    }
    if (row->check.kind == CHECK_CHANCE && row->check.hits == 0) {
        return "it was never seen, but the bound is below what these trials can show";
    }
    return row->check.relation == EQUALS ? "the interval is too wide to confirm an equality"
                                         : "the interval is too close to the bound to tell";
}

static void word_numbers(Wording *words, const Row *row) {
    const char *const signs[] = {[AT_MOST] = "<=", [AT_LEAST] = ">=", [EQUALS] = "="};
    const Check *check = &row->check;
    Interval interval = check_interval(check, INTERVAL_MISS);
    int digits = digits_for(interval.mean, check->claimed);
    words->measured = number(interval.mean, digits);
    words->claimed =
        text_format("%s %s", signs[check->relation], number(check->claimed, digits).text);
    if (check->two_sided) {
        words->claimed =
            text_format("> %s, %s", number(check->more_than, digits).text, words->claimed.text);
    }
    words->slack = number(check_slack(check), 3);
    double factor = check->relation == AT_MOST ? check->claimed / interval.mean
                                               : interval.mean / check->claimed;
    if (check->relation != EQUALS && !check->two_sided && check->claimed > 0 && isfinite(factor) &&
        factor >= 1.01) {
        text_append(&words->slack, " (x%s)", number(factor, 3).text);
    }
    if (interval.high - interval.low > CHECK_ROUNDING * fabs(interval.mean)) {
        words->interval = text_format("[%s, %s]", number(interval.low, digits).text,
                                      number(interval.high, digits).text);
    }
    if (words->note.text[0] == '\0') {
        words->note = text_format("%s", why_unsettled(row, interval));
    }
}

Wording wording_row(const Row *row) {
    const Check *check = &row->check;
    const Scheme *scheme = row->setting.scheme;
    Wording words = {.subject = row->source, .basis = check->basis, .note = check->note};
    if (scheme != NULL) {
        text_append(&words.subject, "; %s, %s = %" PRIu64, scheme->name, scheme_main(scheme)->name,
                    setting_main(&row->setting));
    }
    if (check->kind == CHECK_TEXT) {
        words.measured = check->note;
        words.claimed = text_format("= %s", check->expected);
        words.note.text[0] = '\0';
    } else if (check->kind != CHECK_NONE) {
        word_numbers(&words, row);
    }
    if (check->kind == CHECK_EVERY) {
        text_append(&words.basis, ": worst of %" PRIu64, check->cases);
        if (check->hits > 0 && row->outcome != VERDICT_NOT_APPLICABLE) {
            words.note = text_format("%" PRIu64 " counterexample%s; %s", check->hits,
                                     check->hits == 1 ? "" : "s", check->note.text);
        }
    } else if (check_is_sampled(check)) {
        text_append(&words.basis, ": n = %" PRIu64, check->cases);
    }
    return words;
}

Text wording_term(const Term *term) {
    return text_format("%s: %s, allowed %s", term->name, number(term->used, 3).text,
                       number(term->allowed, 3).text);
}

const char *wording_outcome(const Row *row) {
    return row->outcome == OUTCOME_FINDING ? weight_names[row->claim->finding->weight].label
                                           : audit_outcome_name(row->outcome);
}

/* " The findings are 1 gap in a proof and 2 remarks.", or nothing. */
static Text findings_by_weight(const Audit *audit) {
    size_t counts[WEIGHT_COUNT] = {0}, left = 0;
    for (const Finding *const *finding = findings; *finding != NULL; finding++) {
        counts[(*finding)->weight] += wording_evidence(audit, *finding) != NULL;
    }
    for (size_t weight = 0; weight < WEIGHT_COUNT; weight++) {
        left += counts[weight] > 0;
    }
    Text text = text_format("%s", left > 0 ? " The findings are " : "");
    for (size_t weight = 0; weight < WEIGHT_COUNT; weight++) {
        const WeightNames *names = &weight_names[weight];
        if (counts[weight] > 0) {
            const char *between = --left > 1 ? ", " : " and ";
            text_append(&text, "%zu %s%s", counts[weight],
                        counts[weight] == 1 ? names->one : names->several,
                        left > 0 ? between : ".");
        }
    }
    return text;
}

Text wording_summary(const Audit *audit) {
    const size_t *counts = audit->outcomes;
    Text text = text_format(
        "Of %zu checks, %zu hold, %zu show a finding, %zu are violated otherwise, %zu are "
        "inconclusive, %zu vacuous and %zu not applicable.%s",
        audit->rows.count, counts[VERDICT_HOLDS], counts[OUTCOME_FINDING], counts[VERDICT_VIOLATED],
        counts[VERDICT_INCONCLUSIVE], counts[VERDICT_VACUOUS], counts[VERDICT_NOT_APPLICABLE],
        findings_by_weight(audit).text);
    if (counts[OUTCOME_FINDING] > 0 && counts[VERDICT_VIOLATED] == 0) {
        text_append(&text, " No check of a theorem fails.");
    }
    if (audit->sampler.quick) {
        text_append(&text, " This is the quick audit, which has fewer cases and fewer trials.");
    }
    return text;
}

const Row *wording_evidence(const Audit *audit, const Finding *finding) {
    for (size_t i = 0; i < audit->rows.count; i++) {
        const Row *row = &audit->rows.data[i];
        if (row->outcome == OUTCOME_FINDING && row->claim->finding == finding) {
            return row;
        }
        if (finding->claim != NULL && row->outcome != VERDICT_NOT_APPLICABLE &&
            strcmp(row->claim->name, finding->claim) == 0) {
            return row;
        }
    }
    return NULL;
}

size_t wording_section_end(const Audit *audit, size_t first) {
    size_t end = first;
    while (end < audit->rows.count &&
           audit->rows.data[end].section == audit->rows.data[first].section) {
        end++;
    }
    return end;
}

static bool shares_reason(const Row *row, const Row *other) {
    return other->outcome == VERDICT_NOT_APPLICABLE &&
           strcmp(row->check.note.text, other->check.note.text) == 0;
}

Text wording_inapplicable(const Audit *audit, size_t index) {
    const Row *rows = audit->rows.data, *row = &rows[index];
    if (row->outcome != VERDICT_NOT_APPLICABLE) {
        return (Text){""};
    }
    for (size_t i = index; i > 0 && rows[i - 1].section == row->section; i--) {
        if (shares_reason(row, &rows[i - 1])) {
            return (Text){""};
        }
    }
    Text names = {""};
    size_t checks = 0, claims = 0;
    const Claim *last = NULL;
    for (size_t i = index, end = wording_section_end(audit, index); i < end; i++) {
        if (shares_reason(row, &rows[i])) {
            checks++;
            if (rows[i].claim != last && claims++ < MOST_NAMES) {
                text_append(&names, "%s%s", last != NULL ? ", " : "", rows[i].claim->name);
            }
            last = rows[i].claim;
        }
    }
    if (claims > MOST_NAMES) {
        text_append(&names, " and %zu more", claims - MOST_NAMES);
    }
    return text_format("Not applicable: %s (%zu check%s of %s).", row->check.note.text, checks,
                       checks == 1 ? "" : "s", names.text);
}
