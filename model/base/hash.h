/* xxHash. Where the library has them, this brings in its AVX2 and AVX-512 kernels, which it chooses
 * by CPU and which give the same values. */
#ifndef MODEL_BASE_HASH_H
#define MODEL_BASE_HASH_H

#include <xxhash.h>

#if defined(__x86_64__) && __has_include(<xxh_x86dispatch.h>)
#include <xxh_x86dispatch.h>
#endif

#endif
