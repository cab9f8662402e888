#include "schemes/engines/blocks/shorts.h"

#include <string.h>

#if SIMD_X86
#include <immintrin.h>
#endif

static Status add_notes(Shorts *shorts, const ShortPlaces *places) {
    uint32_t start = shorts->noted_start, index = shorts->noted_index;
    const size_t count = places->count;
    shorts->noted_start = places->starts[count - 1];
    shorts->noted_index = places->indices[count - 1];
    size_t bridges =
        (shorts->noted_start - start) / UINT16_MAX + (shorts->noted_index - index) / UINT8_MAX;
    TRY(ARRAY_RESERVE(&shorts->notes, shorts->notes.count + count + bridges));
    ShortNote *note = shorts->notes.data + shorts->notes.count;
    for (size_t i = 0; i < count; i++) {
        uint32_t bits_on = places->starts[i] - start, chunks_on = places->indices[i] - index;
        start += bits_on;
        index += chunks_on;
        for (; bits_on > UINT16_MAX || chunks_on > UINT8_MAX; note++) {
            *note = (ShortNote){(uint16_t)min_u64(bits_on, UINT16_MAX),
                                (uint8_t)min_u64(chunks_on, UINT8_MAX), 0};
            bits_on -= note->bits_on;
            chunks_on -= note->chunks_on;
        }
        *note++ = (ShortNote){(uint16_t)bits_on, (uint8_t)chunks_on, (uint8_t)places->lengths[i]};
    }
    shorts->notes.count = (size_t)(note - shorts->notes.data);
    return STATUS_OK;
}

#if SIMD_X86
/* AVX2 cannot multiply words, but BMI2 comes with it, and one load has all the bits of a key. */
SIMD_TARGET_AVX2 static size_t make_keys_avx2(const Bits *symbol, const ShortPlaces *places,
                                              uint64_t *keys) {
    const uint8_t *bytes = (const uint8_t *)symbol->words;
    const size_t count = places->count;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, bytes + places->starts[i] / 8, sizeof bits);
        keys[i] = sieve_key(bits >> places->starts[i] % 8, places->lengths[i]);
    }
    return count;
}

/* Returns how many it has made. */
SIMD_TARGET_AVX512 static size_t make_keys_avx512(const Bits *symbol, const ShortPlaces *places,
                                                  uint64_t *keys) {
    const __m512i one = _mm512_set1_epi64(1), factor = _mm512_set1_epi64((long long)SIEVE_FACTOR);
    size_t i = 0;
    for (; i + 8 <= places->count; i += 8) {
        __m512i start =
            _mm512_cvtepu32_epi64(_mm256_loadu_si256((const void *)(places->starts + i)));
        __m512i length =
            _mm512_cvtepu32_epi64(_mm256_loadu_si256((const void *)(places->lengths + i)));
        __m512i bits = _mm512_i64gather_epi64(_mm512_srli_epi64(start, 3), symbol->words, 1);
        bits = _mm512_srlv_epi64(bits, start & _mm512_set1_epi64(7));
        __m512i end =
            _mm512_sllv_epi64(one, _mm512_min_epu64(length, _mm512_set1_epi64(SIEVE_KEY_BITS)));
        __m512i key = (bits & _mm512_sub_epi64(end, one)) | end;
        for (int round = 0; round < 2; round++) {
            key = _mm512_mullo_epi64(key, factor);
            key ^= _mm512_srli_epi64(key, 32);
        }
        _mm512_storeu_si512(keys + i, key);
    }
    return i;
}
#endif

static void make_keys(const Bits *symbol, const ShortPlaces *places, Simd simd, uint64_t *keys) {
    size_t i = 0;
#if SIMD_X86
    if (simd == SIMD_AVX512) {
        i = make_keys_avx512(symbol, places, keys);
    } else if (simd == SIMD_AVX2) {
        i = make_keys_avx2(symbol, places, keys);
    }
#endif
    (void)simd;
    for (; i < places->count; i++) {
        keys[i] = sieve_key(bits_peek(symbol->words, places->starts[i]), places->lengths[i]);
    }
}

static void list(Shorts *shorts, const Bits *symbol, const ShortPlaces *places, size_t i) {
    uint32_t length = places->lengths[i];
    Name name = name_of_content(bits_peek128(symbol->words, places->starts[i], length), length);
    shorts->listed.data[shorts->listed.count++] = (ShortChunk){name, places->indices[i], length};
}

Status shorts_add(Shorts *shorts, const ShortSink *sink, const Bits *symbol,
                  const ShortPlaces *places) {
    uint64_t keys[SHORTS_AT_ONCE];
    if (sink->notes && places->count > 0) {
        TRY(add_notes(shorts, places));
    }
    if (sink->fills != NULL) {
        make_keys(symbol, places, sink->simd, keys);
        sieve_add(sink->fills, keys, places->count);
        return STATUS_OK;
    }
    TRY(ARRAY_RESERVE(&shorts->listed, shorts->listed.count + places->count));
    if (sink->passes == NULL) {
        for (size_t i = 0; i < places->count; i++) {
            list(shorts, symbol, places, i);
        }
        return STATUS_OK;
    }
    uint32_t passing[SHORTS_AT_ONCE];
    make_keys(symbol, places, sink->simd, keys);
    size_t passed = sieve_select(sink->passes, keys, places->count, passing);
    for (size_t i = 0; i < passed; i++) {
        list(shorts, symbol, places, passing[i]);
    }
    return STATUS_OK;
}

Status shorts_end_symbol(Shorts *shorts) {
    shorts->noted_start = shorts->noted_index = 0;
    TRY(ARRAY_PUSH(&shorts->notes_end, shorts->notes.count));
    return ARRAY_PUSH(&shorts->listed_end, shorts->listed.count);
}

Status shorts_add_noted(Shorts *shorts, const ShortSink *sink, const Bits *symbol,
                        const Shorts *noted, size_t index) {
    ShortPlaces places;
    uint32_t start = 0, chunk = 0;
    const size_t end = noted->notes_end.data[index];
    for (size_t i = shorts_first(&noted->notes_end, index); i < end;) {
        size_t count = 0;
        for (size_t until = min_u64(end, i + SHORTS_AT_ONCE); i < until; i++) {
            ShortNote note = noted->notes.data[i];
            places.starts[count] = start += note.bits_on;
            places.indices[count] = chunk += note.chunks_on;
            places.lengths[count] = note.length;
            count += note.length > 0;
        }
        places.count = count;
        TRY(shorts_add(shorts, sink, symbol, &places));
    }
    return shorts_end_symbol(shorts);
}

Status shorts_append(Shorts *shorts, const Shorts *more) {
    for (size_t i = 0; i < more->listed_end.count; i++) {
        TRY(ARRAY_PUSH(&shorts->listed_end, shorts->listed.count + more->listed_end.data[i]));
        TRY(ARRAY_PUSH(&shorts->notes_end, shorts->notes.count + more->notes_end.data[i]));
    }
    for (size_t i = 0; i < more->listed.count; i++) {
        TRY(ARRAY_PUSH(&shorts->listed, more->listed.data[i]));
    }
    if (more->notes.count > 0) {
        TRY(ARRAY_RESERVE(&shorts->notes, shorts->notes.count + more->notes.count));
        memcpy(shorts->notes.data + shorts->notes.count, more->notes.data,
               more->notes.count * sizeof(ShortNote));
        shorts->notes.count += more->notes.count;
    }
    return STATUS_OK;
}

void shorts_clear(Shorts *shorts) {
    shorts->listed.count = shorts->listed_end.count = 0;
    shorts->notes.count = shorts->notes_end.count = 0;
}

void shorts_free(Shorts *shorts) {
    free(shorts->listed.data);
    free(shorts->notes.data);
    free(shorts->listed_end.data);
    free(shorts->notes_end.data);
    *shorts = (Shorts){0};
}
