/* -A, -B and -L, which stand for keys of a config's `source` (docs/config.md). */
#ifndef SIM_CONFIG_SOURCE_FLAGS_H
#define SIM_CONFIG_SOURCE_FLAGS_H

#include "model/base/status.h"

#include <cJSON.h>

/* As typed, or NULL if not given. */
typedef struct {
    const char *A, *B, *L;
} SourceFlags;

static inline bool source_flags_given(SourceFlags flags) {
    return flags.A != NULL || flags.B != NULL || flags.L != NULL;
}

/* Puts their values in every source of a parsed config, or gives it a source if it has none. The
 * values are checked when the config is read, and a refusal then names the flag. */
Status source_flags_apply(SourceFlags flags, cJSON *root, const char *path, Error *error);

#endif
