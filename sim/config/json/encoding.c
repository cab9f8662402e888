#include "sim/config/json/encoding.h"

#include "sim/base/text.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

/* A config starts with an ASCII character, so without a mark its zero bytes give the encoding. */
static const char *detect(const unsigned char *b, size_t size) {
    if (size >= 4 && b[0] == 0 && b[1] == 0) {
        return "UTF-32BE";
    }
    if (size >= 4 && b[2] == 0 && b[3] == 0) {
        return "UTF-32LE";
    }
    if (size >= 2 && (b[0] == 0 || (b[0] == 0xfe && b[1] == 0xff))) {
        return "UTF-16BE";
    }
    if (size >= 2 && (b[1] == 0 || (b[0] == 0xff && b[1] == 0xfe))) {
        return "UTF-16LE";
    }
    return NULL;
}

static Status convert(const char *encoding, const char *bytes, size_t size, const char *name,
                      Bytes *text, Error *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        return FAIL(error, STATUS_FAILED, "%s: cannot convert from %s: %s", name, encoding,
                    strerror(errno));
    }
    char *in = (char *)bytes, *out = text->data;
    size_t room = text->capacity - 1;
    size_t result = iconv(converter, &in, &size, &out, &room);
    iconv_close(converter);
    text->count = (size_t)(out - text->data);
    *out = '\0';
    return result != (size_t)-1 ? STATUS_OK
                                : FAIL(error, STATUS_BAD_INPUT, "%s:%zu: broken %s text", name,
                                       text_line(text->data, text->count), encoding);
}

Status encoding_to_utf8(const char *bytes, size_t size, const char *name, Bytes *text,
                        Error *error) {
    const char *encoding = detect((const unsigned char *)bytes, size);
    TRY(ARRAY_RESERVE(text, 2 * size + 4));
    if (encoding != NULL) {
        TRY(convert(encoding, bytes, size, name, text, error));
    } else {
        TRY(bytes_append(text, bytes, size));
        text->data[size] = '\0';
    }
    for (size_t at = 0, length = 0; at < text->count; at += length) {
        length = text_character_size(text->data + at);
        if (length == 0) {
            return FAIL(error, STATUS_BAD_INPUT, "%s:%zu: byte 0x%02x is not UTF-8 text%s", name,
                        text_line(text->data, at), (unsigned char)text->data[at],
                        text->data[at] == '\0'
                            ? ""
                            : "; the file may be in a legacy code page, so save it as UTF-8");
        }
    }
    while (strncmp(text->data, "\xef\xbb\xbf", 3) == 0) {
        text->count -= 3;
        memmove(text->data, text->data + 3, text->count + 1);
    }
    return STATUS_OK;
}
