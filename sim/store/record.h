/* Finished trials as bytes, with everything that determines them and a checksum. The layout is
 * checkpoint format 1 (docs/campaigns.md), which every later release must read. */
#ifndef SIM_STORE_RECORD_H
#define SIM_STORE_RECORD_H

#include "model/random.h"
#include "schemes/scheme.h"
#include "schemes/tally.h"
#include "sim/store/wire.h"

enum { RECORD_TALLY_FIELDS = 8 };

/* Of a random source, or of files (file_record.h). */
typedef enum { RECORD_OF_TRIALS, RECORD_OF_FILES, RECORD_KIND_COUNT } RecordKind;

typedef struct {
    RecordKind kind;
    RandomKey key; /* source_key, derived for the stratum if there is one */
    uint64_t first_trial;
    uint64_t setting_count;
    Wire body; /* the settings, then the trials to its end */
} Record;

/* A record is written by a begin, any number of trials and a seal. */
Status record_begin(Bytes *bytes, RandomKey key, uint64_t first_trial, const Setting *settings,
                    size_t count);
Status record_add_trial(Bytes *bytes, double information, const Tally *tallies, size_t count);
void record_seal_as(Bytes *bytes, RecordKind kind);

static inline void record_seal(Bytes *bytes) {
    record_seal_as(bytes, RECORD_OF_TRIALS);
}

/* The size of the whole and unaltered record at `bytes`, or 0. */
size_t record_open(Record *record, const char *bytes, size_t size);

/* The bytes that record_put_setting needs reserved for these. */
size_t record_settings_room(const Setting *settings, size_t count);

void record_put_setting(Bytes *bytes, const Setting *setting);

/* It needs RECORD_TALLY_FIELDS counts reserved. */
void record_put_tally(Bytes *bytes, const Tally *tally);

/* False if it is not a valid one. */
bool record_read_setting(Wire *wire, Setting *setting);

/* A trial is its information, from wire_real, and then a tally for each setting. */
Tally record_read_tally(Wire *wire);

#endif
