/* The one place that chooses between the portable kernels and their vector twins. */
#ifndef MODEL_BASE_SIMD_H
#define MODEL_BASE_SIMD_H

/* Each level includes those before it. A kernel with no twin at a level uses the one below. */
typedef enum { SIMD_PORTABLE, SIMD_AVX2, SIMD_AVX512 } Simd;

#if defined(__x86_64__)
#define SIMD_X86 1
#define SIMD_TARGET_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#define SIMD_TARGET_AVX512                                                                         \
    __attribute__((target("avx512f,avx512bw,avx512cd,avx512dq,avx512vbmi2,bmi,bmi2,popcnt")))
#else
#define SIMD_X86 0
#endif

/* The fastest kernels that this CPU can run. VBMI2 marks the CPUs that do not slow their clocks
 * for 512-bit vectors: Ice Lake, Zen 4 and later ones. They all have BW, CD and DQ too. */
static inline Simd simd_best(void) {
#if SIMD_X86
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
        return __builtin_cpu_supports("avx512vbmi2") ? SIMD_AVX512 : SIMD_AVX2;
    }
#endif
    return SIMD_PORTABLE;
}

static inline const char *simd_name(Simd simd) {
    return (const char *[]){"portable", "avx2", "avx512"}[simd];
}

#endif
