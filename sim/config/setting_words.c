#include "sim/config/setting_words.h"

#include <inttypes.h>

Text setting_words(const Setting *setting, unsigned parameters, bool with_bytes) {
    Text text = {""};
    for (size_t i = 0; i < setting_count(setting); i++) {
        const Parameter *parameter = setting_parameter(setting, i);
        uint64_t value = setting->values[i];
        if ((parameters >> i & 1) == 0) {
            continue;
        }
        text_append(&text, "%s%s = %" PRIu64, *text.text != '\0' ? ", " : "", parameter->name,
                    value);
        if (with_bytes && parameter->unit != UNIT_NONE) {
            double bytes = (double)value / 8;
            text_append(&text, " bit%s (%s)", value == 1 ? "" : "s",
                        bytes < 1000 ? text_format("%g B", bytes).text : text_bytes(bytes).text);
        }
    }
    return text;
}
