#include "sim/store/record.h"

#include "schemes/setting_text.h"

#include <xxhash.h>

/* The mark, the size of the rest, and the checksum of the rest. */
enum { MARK_SIZE = 8, FRAME = 24 };

static const char marks[RECORD_KIND_COUNT][MARK_SIZE + 1] = {"TRIALS\r\n", "FILES \r\n"};

/* In place of a SchemeId: the setting follows as text. The number is stored in files. */
enum { SETTING_AS_TEXT = 3 };

void record_put_setting(Bytes *bytes, const Setting *setting) {
    if (setting->scheme != NULL) {
        wire_put_count(bytes, setting->scheme->id);
        wire_put_count(bytes, setting_main(setting));
        return;
    }
    SettingText text = setting_to_text(setting);
    size_t size = strlen(text.text);
    wire_put_count(bytes, SETTING_AS_TEXT);
    wire_put_count(bytes, size);
    memcpy(bytes->data + bytes->count, text.text, size);
    bytes->count += size;
}

size_t record_settings_room(const Setting *settings, size_t count) {
    size_t room = 2 * count * WIRE_MAX_COUNT;
    for (size_t i = 0; i < count; i++) {
        room += settings[i].scheme == NULL ? SETTING_MOST_TEXT : 0;
    }
    return room;
}

Status record_begin(Bytes *bytes, RandomKey key, uint64_t first_trial, const Setting *settings,
                    size_t count) {
    TRY(ARRAY_RESERVE(bytes,
                      FRAME + (size_t)4 * WIRE_MAX_COUNT + record_settings_room(settings, count)));
    bytes->count = FRAME;
    wire_put_word(bytes, key.words[0]);
    wire_put_word(bytes, key.words[1]);
    wire_put_count(bytes, first_trial);
    wire_put_count(bytes, count);
    for (size_t i = 0; i < count; i++) {
        record_put_setting(bytes, &settings[i]);
    }
    return STATUS_OK;
}

void record_put_tally(Bytes *bytes, const Tally *t) {
    const uint64_t fields[RECORD_TALLY_FIELDS] = {t->header,   t->flags,       t->new_chunks,
                                                  t->pointers, t->run_lengths, t->restored,
                                                  t->chunks,   t->dictionary};
    for (size_t i = 0; i < RECORD_TALLY_FIELDS; i++) {
        wire_put_count(bytes, fields[i]);
    }
}

Status record_add_trial(Bytes *bytes, double information, const Tally *tallies, size_t count) {
    TRY(ARRAY_RESERVE(bytes, bytes->count + (1 + RECORD_TALLY_FIELDS * count) * WIRE_MAX_COUNT));
    wire_put_real(bytes, information);
    for (size_t i = 0; i < count; i++) {
        record_put_tally(bytes, &tallies[i]);
    }
    return STATUS_OK;
}

Tally record_read_tally(Wire *wire) {
    uint64_t f[RECORD_TALLY_FIELDS];
    for (size_t i = 0; i < RECORD_TALLY_FIELDS; i++) {
        f[i] = wire_count(wire);
    }
    return (Tally){.header = f[0],
                   .flags = f[1],
                   .new_chunks = f[2],
                   .pointers = f[3],
                   .run_lengths = f[4],
                   .restored = f[5],
                   .chunks = f[6],
                   .dictionary = f[7]};
}

void record_seal_as(Bytes *bytes, RecordKind kind) {
    memcpy(bytes->data, marks[kind], MARK_SIZE);
    Bytes frame = {bytes->data, MARK_SIZE, FRAME};
    wire_put_word(&frame, bytes->count - FRAME);
    wire_put_word(&frame, XXH64(bytes->data + FRAME, bytes->count - FRAME, 0));
}

size_t record_open(Record *record, const char *bytes, size_t size) {
    if (size < FRAME) {
        return 0;
    }
    record->kind = 0;
    while (memcmp(bytes, marks[record->kind], MARK_SIZE) != 0) {
        if (++record->kind == RECORD_KIND_COUNT) {
            return 0;
        }
    }
    Wire wire = {bytes + MARK_SIZE, bytes + size, false};
    uint64_t rest = wire_word(&wire), checksum = wire_word(&wire);
    if (rest > size - FRAME || XXH64(wire.at, rest, 0) != checksum) {
        return 0;
    }
    wire.end = wire.at + rest;
    record->key.words[0] = wire_word(&wire);
    record->key.words[1] = wire_word(&wire);
    record->first_trial = wire_count(&wire);
    record->setting_count = wire_count(&wire);
    record->body = wire;
    return wire.overrun || record->setting_count > rest ? 0 : FRAME + rest;
}

bool record_read_setting(Wire *wire, Setting *setting) {
    uint64_t id = wire_count(wire), number = wire_count(wire);
    if (id == SETTING_AS_TEXT && number <= (uint64_t)(wire->end - wire->at)) {
        Error unused;
        wire->at += number;
        return setting_from_text(setting, wire->at - number, number, &unused) == STATUS_OK;
    }
    if (id >= SCHEME_COUNT || number < 1 || number > scheme_main(&schemes[id])->most) {
        return false;
    }
    *setting = setting_make((SchemeId)id, number);
    return true;
}
