#include "sim/files/tune/measure.h"

#include "schemes/codec/encoder.h"
#include "schemes/engines/engine.h"
#include "sim/base/process/progress.h"
#include "sim/files/reader.h"

enum { BLOCK_BYTES = 1 << 22 };

/* The rest of the memory is for a table that doubles, and for the block that is being coded. */
#define USABLE_SHARE 0.75

/* One reading of the input. An encoder that is all zero has been left out. */
typedef struct {
    Measurement *measurement;
    Candidate *candidates;
    Encoder *encoders;
    size_t count;
    Reader reader;
} Pass;

static void observe_chunk(void *context, uint64_t start, uint64_t length, bool is_new) {
    (void)start;
    (void)is_new;
    Candidate *candidate = context;
    candidate->histogram[bits_needed(length) - 1]++;
    candidate->longest = max_u64(candidate->longest, length);
}

static Status feed_block(Pass *pass) {
    _Atomic(Status) status = STATUS_OK;
    const Bits *block = &pass->reader.block;
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(min_u64(pass->measurement->threads, pass->count))
    for (size_t i = 0; i < pass->count; i++) {
        if (candidate_left_out(&pass->candidates[i], pass->reader.bytes)) {
            encoder_free(&pass->encoders[i]);
        } else if (!stop_requested(pass->measurement->stop)) {
            status_merge(&status, encoder_feed(&pass->encoders[i], block->words, block->length));
        }
    }
    return status;
}

static double memory_in_use(const Pass *pass) {
    double total = 0;
    for (size_t i = 0; i < pass->count; i++) {
        total += (double)encoder_memory(&pass->encoders[i]);
    }
    return total;
}

/* The index of the candidate that uses most memory, or `count` if none is left to choose from. */
static size_t find_largest(const Pass *pass, bool optional_only) {
    size_t largest = pass->count, most = 0;
    for (size_t i = 0; i < pass->count; i++) {
        const Candidate *candidate = &pass->candidates[i];
        size_t bytes = encoder_memory(&pass->encoders[i]);
        if (bytes > most && (!optional_only || (candidate->optional && !candidate->abandoned))) {
            largest = i;
            most = bytes;
        }
    }
    return largest;
}

/* A stream cannot be read again, so the default sweep gives way before the run does. */
static Status make_room(Pass *pass) {
    while (memory_in_use(pass) > USABLE_SHARE * pass->measurement->memory) {
        size_t largest = find_largest(pass, true);
        if (largest == pass->count) {
            return STATUS_NO_MEMORY;
        }
        pass->candidates[largest].abandoned = true;
        encoder_free(&pass->encoders[largest]);
    }
    return STATUS_OK;
}

static Status code_input(Pass *pass, Progress *progress, double share_before, double share,
                         Error *error) {
    const Inputs *inputs = pass->measurement->inputs;
    do {
        TRY(reader_next(&pass->reader, error));
        TRY(feed_block(pass));
        TRY(make_room(pass));
        if (pass->reader.bytes <= inputs->bytes && inputs->bytes > 0) {
            progress_update(progress, share_before + share * (double)pass->reader.bytes /
                                                         (double)inputs->bytes);
        }
    } while (pass->reader.block.length > 0);
    for (size_t i = 0; i < pass->count && pass->reader.bytes > 0; i++) {
        if (!candidate_left_out(&pass->candidates[i], pass->reader.bytes)) {
            TRY(encoder_finish(&pass->encoders[i], &pass->candidates[i].tally));
        }
    }
    return STATUS_OK;
}

static Status note_input(Measurement *measurement, const Reader *reader, Error *error) {
    uint64_t checksum = XXH3_64bits_digest(reader->hash);
    if (measurement->passes++ > 0 && checksum != measurement->checksum) {
        return FAIL(error, STATUS_FAILED, "the files changed while they were being read");
    }
    measurement->bytes = reader->bytes;
    measurement->checksum = checksum;
    return STATUS_OK;
}

static Status run_pass(Measurement *measurement, size_t first, size_t count, Progress *progress,
                       Error *error) {
    Status status = STATUS_OK;
    Pass pass = {measurement,
                 measurement->candidates.data + first,
                 array_zeroed(count, sizeof(Encoder)),
                 count,
                 {.file = -1}};
    double each = 1 / (double)measurement->candidates.count;
    if (pass.encoders == NULL) {
        return STATUS_NO_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        encoder_init(&pass.encoders[i], &pass.candidates[i].setting, measurement->simd, NULL);
        pass.encoders[i].uses_fingerprints = true;
        pass.encoders[i].observer = observe_chunk;
        pass.encoders[i].observer_context = &pass.candidates[i];
    }
    TRY_OUT(reader_init(&pass.reader, measurement->inputs, BLOCK_BYTES, measurement->stop));
    TRY_OUT(code_input(&pass, progress, each * (double)first, each * (double)count, error));
    status = note_input(measurement, &pass.reader, error);
out:
    if (status == STATUS_NO_MEMORY) {
        size_t largest = min_u64(find_largest(&pass, false), count - 1);
        status =
            FAIL(error, status,
                 "%s: after %s of input the chunks no longer fit in the %s of memory "
                 "available; give fewer or larger values with -M and -D",
                 candidate_describe(&pass.candidates[largest]).text,
                 text_bytes((double)pass.reader.bytes).text, text_bytes(measurement->memory).text);
    }
    for (size_t i = 0; i < count; i++) {
        encoder_free(&pass.encoders[i]);
    }
    free(pass.encoders);
    reader_free(&pass.reader);
    return status;
}

/* How many candidates from `first` on share a pass. */
static size_t group_size(const Measurement *measurement, size_t first) {
    const Candidates *candidates = &measurement->candidates;
    double memory = 0;
    size_t end = first;
    for (; end < candidates->count; end++) {
        memory += candidate_memory(&candidates->data[end], measurement->inputs->bytes);
        if (end > first && memory > measurement->memory / 2 && !measurement->inputs->has_stream) {
            break;
        }
    }
    return end - first;
}

Status measure_all(Measurement *measurement, Error *error) {
    Status status = STATUS_OK;
    Progress progress = progress_start("tune", measurement->quiet);
    size_t done = 0;
    while (status == STATUS_OK && done < measurement->candidates.count) {
        size_t count = group_size(measurement, done);
        status = run_pass(measurement, done, count, &progress, error);
        done += status == STATUS_OK ? count : 0;
    }
    measurement->partial = status != STATUS_OK;
    measurement->candidates.count = done;
    progress_finish(&progress);
    for (size_t i = 0; i < measurement->candidates.count; i++) {
        const Candidate *candidate = &measurement->candidates.data[i];
        if (candidate->abandoned && !candidate_too_fine(candidate, measurement->bytes)) {
            measurement->partial = true;
            notice("warning: %s is left out: it outgrew the %s of memory available",
                   candidate_describe(candidate).text, text_bytes(measurement->memory).text);
        }
    }
    candidates_prune(&measurement->candidates, measurement->bytes);
    return status;
}
