/* The one place that chooses between the portable kernels and their AVX2 twins. */
#ifndef MODEL_BASE_SIMD_H
#define MODEL_BASE_SIMD_H

typedef enum { SIMD_PORTABLE, SIMD_AVX2 } Simd;

#if defined(__x86_64__)
#define SIMD_HAS_AVX2 1
#define SIMD_TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#else
#define SIMD_HAS_AVX2 0
#endif

/* The fastest kernels that this CPU can run. */
static inline Simd simd_best(void) {
#if SIMD_HAS_AVX2
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
        return SIMD_AVX2;
    }
#endif
    return SIMD_PORTABLE;
}

static inline const char *simd_name(Simd simd) {
    return simd == SIMD_AVX2 ? "avx2" : "portable";
}

#endif
