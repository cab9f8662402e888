#include "sim/verify/report/wording.h"

#include <inttypes.h>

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
    words->slack = number(check_slack(check), 3);
    double factor = check->relation == AT_MOST ? check->claimed / interval.mean
                                               : interval.mean / check->claimed;
    if (check->relation != EQUALS && check->claimed > 0 && isfinite(factor) && factor >= 1.01) {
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
        text_append(&words.subject, "; %s, %s = %" PRIu64, scheme->name, scheme->parameter,
                    row->setting.parameter);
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
        if (check->hits > 0) {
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

Text wording_summary(const Audit *audit) {
    const size_t *counts = audit->outcomes;
    Text text = text_format(
        "Of %zu checks of the paper's claims, %zu hold, %zu show a documented finding, %zu are "
        "violated otherwise, %zu are inconclusive, %zu vacuous and %zu not applicable.",
        audit->rows.count, counts[VERDICT_HOLDS], counts[OUTCOME_FINDING], counts[VERDICT_VIOLATED],
        counts[VERDICT_INCONCLUSIVE], counts[VERDICT_VACUOUS], counts[VERDICT_NOT_APPLICABLE]);
    if (audit->lab.quick) {
        text_append(&text, " This is the quick audit, which has fewer cases and fewer trials.");
    }
    return text;
}

const Finding *wording_next_finding(const Audit *audit, size_t *next) {
    const Row *rows = audit->rows.data;
    while (*next < audit->rows.count) {
        const Row *row = &rows[(*next)++];
        bool is_first = row->outcome == OUTCOME_FINDING;
        for (const Row *earlier = row; is_first && earlier > rows;) {
            earlier--;
            is_first = earlier->outcome != OUTCOME_FINDING ||
                       earlier->claim->finding != row->claim->finding;
        }
        if (is_first) {
            return row->claim->finding;
        }
    }
    return NULL;
}
