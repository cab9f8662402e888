#include "sim/files/tune/candidates.h"

#include "sim/report/tables.h"

#include <math.h>

/* The default sweep aims at chunks of 2^5 to 2^19 bits, which is 4 bytes to 64 KiB. */
enum { FINEST = 5, COARSEST = 19 };

/* It leaves out a setting that would cut the input into more chunks than this. */
#define MOST_CHUNKS 0x1p25

/* A dictionary entry with its fingerprint and slots; multi-chunk's share of one, and of a chunk. */
enum { ENTRY_BYTES = 64, JOINED_ENTRY_BYTES = 8, JOINED_CHUNK_BYTES = 4, ENCODER_BYTES = 1 << 16 };

static uint64_t default_parameter(const Scheme *scheme, Anchor anchor, unsigned log_bits) {
    return !scheme->anchored ? UINT64_C(1) << log_bits : log_bits - (anchor == ANCHOR_GEAR ? 3 : 1);
}

/* Keeps those from `first` on in order, and each once. */
static Status insert(Candidates *candidates, size_t first, Setting setting, bool optional) {
    size_t at = first;
    while (at < candidates->count && candidates->data[at].setting.parameter < setting.parameter) {
        at++;
    }
    if (at < candidates->count && candidates->data[at].setting.parameter == setting.parameter) {
        return STATUS_OK;
    }
    TRY(ARRAY_RESERVE(candidates, candidates->count + 1));
    for (size_t i = candidates->count++; i > at; i--) {
        candidates->data[i] = candidates->data[i - 1];
    }
    candidates->data[at] = (Candidate){.setting = setting, .optional = optional};
    return STATUS_OK;
}

Status candidates_make(Candidates *candidates, const Config *config) {
    Cutting cutting = config->dataset.cutting;
    for (const Sweep *sweep = config->sweeps; sweep < config->sweeps + config->sweep_count;
         sweep++) {
        const Scheme *scheme = sweep->scheme;
        size_t first = candidates->count;
        for (size_t i = 0; i < sweep->choices.count; i++) {
            TRY(insert(candidates, first,
                       cutting_setting(cutting, scheme->id, sweep->choices.data[i].value), false));
        }
        for (unsigned log = FINEST; sweep->choices.count == 0 && log <= COARSEST; log++) {
            uint64_t parameter = default_parameter(scheme, cutting.anchor, log);
            TRY(insert(candidates, first, cutting_setting(cutting, scheme->id, parameter),
                       log < COARSEST));
        }
    }
    return STATUS_OK;
}

/* Roughly how many chunks random bytes are cut into. */
static double expected_chunks(const Setting *setting, uint64_t bytes) {
    double mean = (double)setting->shortest;
    if (setting->longest != 0) {
        mean = fmin(mean + ldexp(8, (int)setting->parameter) - 8, (double)setting->longest);
    } else if (setting->scheme->anchored) {
        mean += ldexp(2, (int)setting->parameter) - 2 - (double)setting->parameter;
    }
    return 8 * (double)bytes / mean;
}

bool candidate_too_fine(const Candidate *candidate, uint64_t bytes) {
    return candidate->optional && expected_chunks(&candidate->setting, bytes) > MOST_CHUNKS;
}

void candidates_prune(Candidates *candidates, uint64_t bytes) {
    size_t kept = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        if (!candidate_left_out(&candidates->data[i], bytes)) {
            candidates->data[kept++] = candidates->data[i];
        }
    }
    candidates->count = kept;
}

double candidate_memory(const Candidate *candidate, uint64_t bytes) {
    const Setting *setting = &candidate->setting;
    double chunks = expected_chunks(setting, bytes);
    double entries =
        setting->scheme->anchored ? chunks : fmin(chunks, exp2((double)setting->parameter));
    return ENCODER_BYTES + ENTRY_BYTES * entries +
           (setting->scheme->joins ? JOINED_ENTRY_BYTES * entries + JOINED_CHUNK_BYTES * chunks
                                   : 0);
}

Text candidate_describe(const Candidate *candidate) {
    return text_format("%s, %s", candidate->setting.scheme->name,
                       table_setting_in_bytes(&candidate->setting).text);
}
