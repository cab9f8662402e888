#include "sim/store/file_record.h"

Status file_record_write(const FileRecord *file_record, Bytes *bytes) {
    TRY(record_begin(bytes, file_record->key, 0, &file_record->setting, 1));
    TRY(ARRAY_RESERVE(bytes,
                      bytes->count + (size_t)(2 + RECORD_TALLY_FIELDS + FILE_RECORD_OCTAVES) *
                                         WIRE_MAX_COUNT));
    wire_put_count(bytes, file_record->bytes);
    record_put_tally(bytes, &file_record->tally);
    wire_put_count(bytes, file_record->longest);
    for (size_t i = 0; i < bits_needed(file_record->longest); i++) {
        wire_put_count(bytes, file_record->histogram[i]);
    }
    record_seal_as(bytes, RECORD_OF_FILES);
    return STATUS_OK;
}

bool file_record_read(FileRecord *file_record, const Record *record) {
    Wire body = record->body;
    *file_record = (FileRecord){.key = record->key};
    if (record->kind != RECORD_OF_FILES || record->setting_count != 1 ||
        !record_read_setting(&body, &file_record->setting)) {
        return false;
    }
    file_record->bytes = wire_count(&body);
    file_record->tally = record_read_tally(&body);
    file_record->longest = wire_count(&body);
    for (size_t i = 0; i < bits_needed(file_record->longest); i++) {
        file_record->histogram[i] = wire_count(&body);
    }
    return !body.overrun;
}
