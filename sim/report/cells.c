#include "sim/report/tables.h"

#include <math.h>
#include <string.h>

Text table_setting(const ResultRow *row) {
    Text text =
        text_format("%s = %.0f", scheme_main(row->setting.scheme)->name, row_parameter(row));
    size_t rules = 0;
    for (Rule rule = 0; rule < RULE_MEAN; rule++) {
        if (row_chosen_as(row, rule)) {
            text_append(&text, "%s%s", rules++ == 0 ? " (" : ", ", rule_names[rule]);
        }
    }
    text_append(&text, "%s", rules > 0 ? ")" : "");
    return text;
}

Text table_setting_in_bytes(const Setting *setting) {
    double value = (double)setting_main(setting);
    Text text = text_format("%s = %.0f", setting_parameter(setting, 0)->name, value);
    if (setting_parameter(setting, 0)->unit != UNIT_NONE) {
        Text bytes = value < 8000 ? text_format("%g B", value / 8) : text_bytes(value / 8);
        text_append(&text, " bit%s (%s)", value == 1 ? "" : "s", bytes.text);
    }
    return text;
}

Text table_ratio(const ResultRow *row) {
    return text_ratio(row->ratio.mean);
}

Text table_interval(const ResultRow *row) {
    Interval interval = row->ratio;
    if (isnan(interval.low)) {
        return text_format("-");
    }
    Text low = text_ratio(interval.low), high = text_ratio(interval.high);
    /* A narrow interval gets more digits, so that it does not read as having no width. */
    for (int digits = 6; digits <= 15 && strcmp(low.text, high.text) == 0; digits++) {
        low = text_format("%#.*g", digits, interval.low);
        high = text_format("%#.*g", digits, interval.high);
    }
    return text_format("%s .. %s", low.text, isnan(interval.high) ? "no limit" : high.text);
}

Text table_share(const ResultRow *row) {
    double percent = 100 * row->share;
    return isnan(percent) ? text_format("-")
                          : text_format(percent < 1 ? "%.2g%%" : "%.1f%%", percent);
}
