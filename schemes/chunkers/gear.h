/* The anchor that real systems use: M zero bits of a Gear hash over bytes (docs/files.md). */
#ifndef SCHEMES_CHUNKERS_GEAR_H
#define SCHEMES_CHUNKERS_GEAR_H

#include "schemes/scheme.h"

#define GEAR_MAX_CHUNK SCHEME_MAX_D

extern const Chunker chunker_gear;

/* An anchored scheme on that anchor. `longest` is in bits, a multiple of 8 up to GEAR_MAX_CHUNK, or
 * 0 for 2^(M+3) bytes. */
Setting gear_setting(SchemeId id, uint64_t M, uint64_t longest);

#endif
