#include "schemes/engines/blocks/shorts.h"

#include <string.h>

static Status add_notes(Shorts *shorts, const ShortPlace *places, size_t count) {
    ShortPlace last = shorts->noted;
    size_t bridges = (places[count - 1].start - last.start) / UINT16_MAX +
                     (places[count - 1].index - last.index) / UINT8_MAX;
    TRY(ARRAY_RESERVE(&shorts->notes, shorts->notes.count + count + bridges));
    ShortNote *note = shorts->notes.data + shorts->notes.count;
    for (size_t i = 0; i < count; last = places[i++]) {
        uint32_t bits_on = places[i].start - last.start, chunks_on = places[i].index - last.index;
        for (; bits_on > UINT16_MAX || chunks_on > UINT8_MAX; note++) {
            *note = (ShortNote){(uint16_t)min_u64(bits_on, UINT16_MAX),
                                (uint8_t)min_u64(chunks_on, UINT8_MAX), 0};
            bits_on -= note->bits_on;
            chunks_on -= note->chunks_on;
        }
        *note++ = (ShortNote){(uint16_t)bits_on, (uint8_t)chunks_on, (uint8_t)places[i].length};
    }
    shorts->notes.count = (size_t)(note - shorts->notes.data);
    shorts->noted = last;
    return STATUS_OK;
}

static uint64_t key_at(const Bits *symbol, ShortPlace place) {
    return sieve_key(bits_peek(symbol->words, place.start), place.length);
}

static void list(Shorts *shorts, const Bits *symbol, ShortPlace place) {
    Bits128 content = bits_peek128(symbol->words, place.start, place.length);
    shorts->listed.data[shorts->listed.count++] =
        (ShortChunk){name_of_content(content, place.length), place.index, place.length};
}

Status shorts_add(Shorts *shorts, const ShortSink *sink, const Bits *symbol,
                  const ShortPlace *places, size_t count) {
    uint64_t keys[SHORTS_AT_ONCE];
    if (sink->notes && count > 0) {
        TRY(add_notes(shorts, places, count));
    }
    if (sink->fills != NULL) {
        for (size_t i = 0; i < count; i++) {
            keys[i] = key_at(symbol, places[i]);
        }
        sieve_add(sink->fills, keys, count);
        return STATUS_OK;
    }
    TRY(ARRAY_RESERVE(&shorts->listed, shorts->listed.count + count));
    if (sink->passes == NULL) {
        for (size_t i = 0; i < count; i++) {
            list(shorts, symbol, places[i]);
        }
        return STATUS_OK;
    }
    const Sieve sieve = *sink->passes;
    for (size_t i = 0; i < count; i++) {
        keys[i] = key_at(symbol, places[i]);
        sieve_prefetch(&sieve, keys[i]);
    }
    uint32_t passing[SHORTS_AT_ONCE];
    size_t passed = 0;
    for (uint32_t i = 0; i < count; i++) {
        passing[passed] = i;
        passed += sieve_passes(&sieve, keys[i]);
    }
    for (size_t i = 0; i < passed; i++) {
        list(shorts, symbol, places[passing[i]]);
    }
    return STATUS_OK;
}

Status shorts_end_symbol(Shorts *shorts) {
    shorts->noted = (ShortPlace){0};
    TRY(ARRAY_PUSH(&shorts->notes_end, shorts->notes.count));
    return ARRAY_PUSH(&shorts->listed_end, shorts->listed.count);
}

Status shorts_add_noted(Shorts *shorts, const ShortSink *sink, const Bits *symbol,
                        const Shorts *noted, size_t index) {
    ShortPlace places[SHORTS_AT_ONCE], place = {0};
    const size_t end = noted->notes_end.data[index];
    for (size_t i = shorts_first(&noted->notes_end, index); i < end;) {
        size_t count = 0;
        for (size_t until = min_u64(end, i + SHORTS_AT_ONCE); i < until; i++) {
            ShortNote note = noted->notes.data[i];
            place =
                (ShortPlace){place.start + note.bits_on, note.length, place.index + note.chunks_on};
            places[count] = place;
            count += note.length > 0;
        }
        TRY(shorts_add(shorts, sink, symbol, places, count));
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
