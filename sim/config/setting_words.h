/* A setting in words. */
#ifndef SIM_CONFIG_SETTING_WORDS_H
#define SIM_CONFIG_SETTING_WORDS_H

#include "schemes/setting.h"
#include "sim/base/text.h"

/* In a set of parameters, which has a bit for each index of a setting's values. */
enum { MAIN_PARAMETER = 1 };

/* The chosen parameters: "M = 4, max_chunk = 800" or, `with_bytes`, "D = 4096 bits (512 B)". */
Text setting_words(const Setting *setting, unsigned parameters, bool with_bytes);

#endif
