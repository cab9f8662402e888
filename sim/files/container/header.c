/* The header's two versions. The first is written whenever it can name the setting. */
#include "sim/files/container/header.h"

#include "schemes/setting_text.h"

#include <inttypes.h>
#include <string.h>

enum { NEWEST_VERSION = 2, VERSION_1_BYTES = 24, VERSION_2_TEXT_AT = 8 };

/* The numbers are stored in files. */
enum { NO_ANCHOR = 0, ZEROS_ANCHOR = 1, GEAR_ANCHOR = 2 };

static const struct NumberedPair {
    SchemeId id;
    unsigned anchor;
    const Chunker *chunker;
} numbered_pairs[] = {
    {SCHEME_FIXED, NO_ANCHOR, &chunker_fixed},     {SCHEME_VARIABLE, ZEROS_ANCHOR, &chunker_zeros},
    {SCHEME_VARIABLE, GEAR_ANCHOR, &chunker_gear}, {SCHEME_MULTI, ZEROS_ANCHOR, &chunker_zeros},
    {SCHEME_MULTI, GEAR_ANCHOR, &chunker_gear},
};

/* NULL if version 1 has no numbers for it. */
static const struct NumberedPair *pair_of(const Setting *setting) {
    for (size_t i = 0; i < COUNT_OF(numbered_pairs); i++) {
        const struct NumberedPair *pair = &numbered_pairs[i];
        if (pair->chunker == setting->chunker && schemes[pair->id].coder == setting->coder) {
            return pair;
        }
    }
    return NULL;
}

size_t header_bytes(const Setting *setting) {
    return pair_of(setting) != NULL ? VERSION_1_BYTES
                                    : VERSION_2_TEXT_AT + strlen(setting_to_text(setting).text);
}

Status header_write(const Setting *setting, Bits *out) {
    const struct NumberedPair *pair = pair_of(setting);
    TRY(bits_append_number(out, HEADER_MAGIC, 32));
    TRY(bits_append_number(out, pair != NULL ? 1 : 2, 16));
    if (pair != NULL) {
        TRY(bits_append_number(out, pair->id, 8));
        TRY(bits_append_number(out, pair->anchor, 8));
        TRY(bits_append_number(out, setting_main(setting), 64));
        return bits_append_number(out, pair->anchor == GEAR_ANCHOR ? setting->longest : 0, 64);
    }
    SettingText text = setting_to_text(setting);
    TRY(bits_append_number(out, strlen(text.text), 16));
    for (const char *at = text.text; *at != '\0'; at++) {
        TRY(bits_append_number(out, (unsigned char)*at, 8));
    }
    return STATUS_OK;
}

Status header_measure(const unsigned char *file, size_t size, size_t *bytes, Error *cause) {
    if (size < 4 || big_endian_at(file, 4) != HEADER_MAGIC) {
        return FAIL(cause, STATUS_BAD_INPUT, "byte 0: %s, not a file that encode wrote",
                    size == 0 ? "empty" : "no signature");
    }
    uint64_t version = size >= 6 ? big_endian_at(file + 4, 2) : 1;
    if (version == 0 || version > NEWEST_VERSION) {
        return FAIL(cause, STATUS_BAD_INPUT,
                    "byte 4: format version %" PRIu64 "; this program reads 1 to %d", version,
                    NEWEST_VERSION);
    }
    *bytes = version == 1 || size < VERSION_2_TEXT_AT
                 ? VERSION_1_BYTES
                 : VERSION_2_TEXT_AT + big_endian_at(file + 6, 2);
    return STATUS_OK;
}

static Status read_numbers(const unsigned char *header, Setting *setting, Error *cause) {
    unsigned id = header[6], anchor = header[7];
    uint64_t value = big_endian_at(header + 8, 8), longest = big_endian_at(header + 16, 8);
    if (id >= SCHEME_COUNT) {
        return FAIL(cause, STATUS_BAD_INPUT, "byte 6: unknown scheme %u", id);
    }
    const Scheme *scheme = &schemes[id];
    if (anchor > GEAR_ANCHOR || (id == SCHEME_FIXED) != (anchor == NO_ANCHOR)) {
        return FAIL(cause, STATUS_BAD_INPUT, "byte 7: the scheme %s has no anchor %u", scheme->name,
                    anchor);
    }
    if (value == 0 || value > scheme_main(scheme)->most) {
        return FAIL(cause, STATUS_BAD_INPUT, "byte 8: %s = %" PRIu64 " is out of range",
                    scheme_main(scheme)->name, value);
    }
    if ((longest != 0) != (anchor == GEAR_ANCHOR) || longest % 8 != 0 ||
        longest > SETTING_MAX_LENGTH) {
        return FAIL(cause, STATUS_BAD_INPUT,
                    "byte 16: a longest chunk of %" PRIu64 " bits is invalid", longest);
    }
    *setting = anchor == GEAR_ANCHOR ? gear_setting(scheme->id, value, longest)
                                     : setting_make(scheme->id, value);
    return STATUS_OK;
}

Status header_read(const unsigned char *header, size_t bytes, Setting *setting, Error *cause) {
    Error why;
    if (big_endian_at(header + 4, 2) == 1) {
        return read_numbers(header, setting, cause);
    }
    Status status = setting_from_text(setting, (const char *)header + VERSION_2_TEXT_AT,
                                      bytes - VERSION_2_TEXT_AT, &why);
    if (status == STATUS_OK && setting->coder->read == NULL) {
        status = FAIL(&why, STATUS_BAD_INPUT, "the coder %s has no code", setting->coder->name);
    }
    return status == STATUS_OK ? status : FAIL(cause, status, "byte 8: %.400s", why.message);
}
