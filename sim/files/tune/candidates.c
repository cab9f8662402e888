#include "sim/files/tune/candidates.h"

#include "sim/config/setting_words.h"

#include <math.h>

/* It leaves out a setting that would cut the input into more chunks than this. */
#define MOST_CHUNKS 0x1p25

/* A dictionary entry with its fingerprint and slots. */
enum { ENTRY_BYTES = 64, ENCODER_BYTES = 1 << 16 };

/* Keeps those from `first` on in order, and each once. */
static Status insert(Candidates *candidates, size_t first, const Candidate *candidate) {
    uint64_t value = setting_main(&candidate->setting);
    size_t at = first;
    while (at < candidates->count && setting_main(&candidates->data[at].setting) < value) {
        at++;
    }
    if (at < candidates->count && setting_main(&candidates->data[at].setting) == value) {
        return STATUS_OK;
    }
    TRY(ARRAY_RESERVE(candidates, candidates->count + 1));
    for (size_t i = candidates->count++; i > at; i--) {
        candidates->data[i] = candidates->data[i - 1];
    }
    candidates->data[at] = *candidate;
    return STATUS_OK;
}

/* The values of the main parameter, with the others as in combination `index`. */
static Status add_curve(Candidates *candidates, const Config *config, const Sweep *sweep,
                        size_t index) {
    const Choices *given = &sweep->choices[0];
    size_t first = candidates->count;
    size_t count = given->count > 0 ? given->count : CONFIG_COARSEST_LOG - CONFIG_FINEST_LOG + 1;
    for (unsigned i = 0; i < count; i++) {
        Candidate candidate = {.sweep = sweep};
        uint64_t value = given->count > 0
                             ? given->data[i].value
                             : config_main_for_length(config, sweep, CONFIG_COARSEST_LOG - i);
        candidate.optional = given->count == 0 && candidates->count > first; /* not the coarsest */
        if (config_setting(config, sweep, index, value, &candidate.setting, NULL)) {
            TRY(insert(candidates, first, &candidate));
        }
    }
    return STATUS_OK;
}

Status candidates_make(Candidates *candidates, const Config *config) {
    for (const Sweep *sweep = config->sweeps; sweep < config->sweeps + config->sweep_count;
         sweep++) {
        for (size_t i = 0; i < sweep_size(sweep); i += max_u64(sweep->choices[0].count, 1)) {
            TRY(add_curve(candidates, config, sweep, i));
        }
    }
    return STATUS_OK;
}

/* Roughly how many chunks random bytes are cut into. */
static double expected_chunks(const Setting *setting, uint64_t bytes) {
    return 8 * (double)bytes / setting->mean_length;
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
    double entries = setting->period == 0 ? chunks : fmin(chunks, exp2((double)setting->period));
    return ENCODER_BYTES + (double)(ENTRY_BYTES + setting->coder->bytes_per_entry) * entries +
           (double)setting->coder->bytes_per_chunk * chunks;
}

Text candidate_describe(const Candidate *candidate) {
    unsigned shown = MAIN_PARAMETER;
    for (unsigned i = 0; i < SETTING_MOST_VALUES; i++) {
        shown |= candidate->sweep->choices[i].count > 1 ? 1U << i : 0;
    }
    return text_format("%s, %s", candidate->sweep->name,
                       setting_words(&candidate->setting, shown, true).text);
}
