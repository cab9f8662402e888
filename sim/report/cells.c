#include "sim/report/tables.h"

#include <math.h>
#include <string.h>

Text table_setting(const ResultRow *row) {
    Text text = setting_words(&row->setting, MAIN_PARAMETER | row->scheme->varied, false);
    size_t rules = 0;
    for (Rule rule = 0; rule < RULE_MEAN; rule++) {
        if (row_chosen_as(row, rule)) {
            text_append(&text, "%s%s", rules++ == 0 ? " (" : ", ", rule_names[rule]);
        }
    }
    text_append(&text, "%s", rules > 0 ? ")" : "");
    return text;
}

Text table_setting_in_bytes(const ResultRow *row) {
    return setting_words(&row->setting, MAIN_PARAMETER | row->scheme->varied, true);
}

Text table_files(const Results *results, const char *between) {
    const ResultPoint *point = results->points.data;
    Text text = text_format("%s%s", point->label.text, between);
    if (point->rows.data[0].scheme->paper != NULL) { /* those come first; a label has its chunker */
        text_append(&text, ", anchor %s", results->anchor);
    }
    return text;
}

Text table_caveat(const ResultRow *lowest, const ResultPoint *point) {
    const char *name = setting_parameter(&lowest->setting, 0)->name;
    const char *further = lowest_look_further(lowest, point);
    Text tied = {""};
    if (further != NULL) {
        return text_format("a %s %s may do better", further, name);
    }
    /* Files have no ratio, and their sizes are exact. */
    for (int direction = -1; direction <= 1 && !isnan(lowest->ratio.mean); direction += 2) {
        const ResultRow *other = row_neighbour(lowest, point, direction);
        if (other != NULL && rows_are_tied(lowest, other)) {
            text_append(&tied, "%s%.0f", *tied.text != '\0' ? " or " : "", row_parameter(other));
        }
    }
    return *tied.text != '\0' ? text_format("it cannot be told apart from %s = %s", name, tied.text)
                              : tied;
}

const char *table_rank(const ResultRow *lowest, const ResultPoint *point) {
    return lowest_look_further(lowest, point) != NULL ? "lowest tried" : "best";
}

Text table_best_heading(const ResultPoint *point) {
    bool at_edge = false;
    ARRAY_FOR_EACH(row, &point->rows) {
        at_edge |= row_chosen_as(row, RULE_BEST) && lowest_look_further(row, point) != NULL;
    }
    return text_format(at_edge ? "lowest tried" : "best setting");
}

/* The decimals of a ratio that what is known of R* supports, or -1 if it supports all that
 * text_ratio gives. */
static int supported_decimals(const ResultRow *row) {
    Bracket limit = row->ratio_limit;
    Text usual = text_ratio(row->ratio.mean);
    const char *point = strchr(usual.text, '.');
    if (isnan(limit.lower) || point == NULL || strchr(usual.text, 'e') != NULL) {
        return -1;
    }
    double width = isnan(limit.upper) ? row->ratio.mean / 2 : limit.upper - limit.lower;
    double decimals = fmax(ceil(-log10(width)), 0);
    return decimals < (double)strlen(point + 1) ? (int)decimals : -1;
}

Text table_ratio(const ResultRow *row) {
    int decimals = supported_decimals(row);
    return decimals < 0 ? text_ratio(row->ratio.mean)
                        : text_format("%.*f", decimals, row->ratio.mean);
}

Text table_interval(const ResultRow *row) {
    Interval interval = row->ratio;
    if (isnan(interval.low)) {
        return text_format("-");
    }
    Text low = text_ratio(interval.low), high = text_ratio(interval.high);
    int decimals = supported_decimals(row);
    if (decimals >= 0) { /* rounded outwards, so that it still covers */
        double scale = pow(10, decimals);
        low = text_format("%.*f", decimals, floor(interval.low * scale) / scale);
        high = text_format("%.*f", decimals, ceil(interval.high * scale) / scale);
    }
    /* A narrow interval gets more digits, so that it does not read as having no width. */
    for (int digits = 6; digits <= 15 && strcmp(low.text, high.text) == 0; digits++) {
        low = text_format("%#.*g", digits, interval.low);
        high = text_format("%#.*g", digits, interval.high);
    }
    return text_format("%s .. %s", low.text, isnan(interval.high) ? "no limit" : high.text);
}

Text table_predicted(const ResultRow *row) {
    const ResultPrediction *predicted = &row->predicted;
    return text_format("%s%s", text_ratio(predicted->ratio).text,
                       predicted->reliable || isnan(predicted->ratio) ? "" : "?");
}

Text table_share(const ResultRow *row) {
    double percent = 100 * row->share;
    return isnan(percent) ? text_format("-")
                          : text_format(percent < 1 ? "%.2g%%" : "%.1f%%", percent);
}
