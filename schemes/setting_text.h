/* A setting as containers and checkpoints store it: the chunker, the coder and every parameter by
 * name, a space apart, as in "gear multi M=10 max_chunk=65536". Nothing in it depends on the order
 * of a registry or of a table. */
#ifndef SCHEMES_SETTING_TEXT_H
#define SCHEMES_SETTING_TEXT_H

#include "schemes/setting.h"

enum { SETTING_MOST_TEXT = 1023 }; /* bytes */

typedef struct {
    char text[SETTING_MOST_TEXT + 1];
} SettingText;

SettingText setting_to_text(const Setting *setting);

/* From any `size` bytes; STATUS_BAD_INPUT, with a cause, unless they are a valid setting. A
 * parameter that is left out has its default, so a later release can add one. */
Status setting_from_text(Setting *setting, const char *bytes, size_t size, Error *cause);

#endif
