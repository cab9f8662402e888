#include "schemes/setting_text.h"

#include "schemes/scheme.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#define DIGITS "0123456789"
#define ALPHABET "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_= " DIGITS

SettingText setting_to_text(const Setting *setting) {
    SettingText out;
    snprintf(out.text, sizeof out.text, "%s %s", setting->chunker->name, setting->coder->name);
    for (size_t i = 0; i < setting_count(setting); i++) {
        size_t used = strlen(out.text);
        snprintf(out.text + used, sizeof out.text - used, " %s=%" PRIu64,
                 setting_parameter(setting, i)->name, setting->values[i]);
    }
    return out;
}

static Status read_value(Setting *setting, char *word, Error *cause) {
    const char *name = strsep(&word, "=");
    size_t index = setting_index(setting, name);
    if (index == setting_count(setting)) {
        return FAIL(cause, STATUS_BAD_INPUT, "unknown parameter '%.40s'", name);
    }
    bool is_number = word != NULL && *word != '\0' && word[strspn(word, DIGITS)] == '\0';
    errno = 0;
    setting->values[index] = is_number ? strtoull(word, NULL, 10) : 0;
    return is_number && errno == 0 ? STATUS_OK
                                   : FAIL(cause, STATUS_BAD_INPUT,
                                          "the value of %.40s is not a number of 64 bits", name);
}

Status setting_from_text(Setting *setting, const char *bytes, size_t size, Error *cause) {
    SettingText copy = {""};
    memcpy(copy.text, bytes, min_u64(size, SETTING_MOST_TEXT));
    if (strspn(copy.text, ALPHABET) != size || strchr(copy.text, ' ') == NULL) {
        return FAIL(cause, STATUS_BAD_INPUT, "not the text of a setting");
    }
    char *rest = copy.text;
    const char *chunker_name = strsep(&rest, " "), *coder_name = strsep(&rest, " ");
    const Chunker *chunker = chunker_find(chunker_name);
    const Coder *coder = coder_find(coder_name);
    if (chunker == NULL) {
        return FAIL(cause, STATUS_BAD_INPUT, "this program has no chunker '%.40s'", chunker_name);
    }
    if (coder == NULL) {
        return FAIL(cause, STATUS_BAD_INPUT, "this program has no coder '%.40s'", coder_name);
    }
    *setting = setting_start(chunker, coder);
    while (rest != NULL) {
        TRY(read_value(setting, strsep(&rest, " "), cause));
    }
    return setting_complete(setting, cause);
}
