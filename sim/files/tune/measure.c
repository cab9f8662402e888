#include "sim/files/tune/measure.h"

#include "sim/files/tune/chunking.h"

#include <endian.h>
#include <math.h>
#include <string.h>

/* A pass that ends leaves its candidates finished, whatever happens later. So the first takes only
 * those with long chunks, which cost little more than the reading does, and each later one those
 * with up to PASS_FACTOR times as many chunks. Few chunks are not worth a pass of their own. */
enum { FIRST_PASS_CHUNK_BYTES = 128, PASS_FACTOR = 16, FEW_CHUNKS = 1 << 18 };

/* Nor does it take more ways of cutting than this, unless it has threads for them or few bytes. */
enum { PASS_CHUNKINGS = 32, PASS_CHUNKINGS_PER_THREAD = 4, FEW_BYTES = 1 << 22 };

/* Files that differ from one pass to the next this often are given up on. */
enum { MOST_CHANGES = 3 };

/* For the time left, in nanoseconds as profiled on the headers of bench/files. */
#define READING_PER_BYTE 1.0
#define CANDIDATE_PER_BYTE 0.1
#define CANDIDATE_PER_CHUNK 25.0

typedef struct {
    Candidate *candidate;
    bool done;      /* on the sequence that the last pass found */
    bool is_stored; /* for some sequence of this size, which a pass has yet to confirm */
    bool in_group;  /* of the next pass */
} Task;

typedef struct {
    Measurement *measurement;
    ARRAY(Task) tasks; /* those with the longest chunks first */
    Candidates group;  /* copies of those that are in it */
    RandomKey key;     /* of the measurement's sequence */
    unsigned changes;
    Progress progress;
    double share_done;
} Schedule;

#define FOR_EACH_TASK(task, schedule)                                                              \
    for (Task * (task) = (schedule)->tasks.data;                                                   \
         (task) != NULL && (task) < (schedule)->tasks.data + (schedule)->tasks.count; (task)++)

Status measurement_take_record(void *measurement, const Record *record) {
    FileRecord stored;
    return file_record_read(&stored, record)
               ? ARRAY_PUSH(&((Measurement *)measurement)->stored, stored)
               : STATUS_OK;
}

static int by_falling_length(const void *first, const void *second) {
    const Candidate *a = ((const Task *)first)->candidate, *b = ((const Task *)second)->candidate;
    double x = a->setting.mean_length, y = b->setting.mean_length;
    return x != y ? (x < y) - (x > y) : (a > b) - (a < b);
}

static Status list_tasks(Schedule *schedule) {
    Measurement *measurement = schedule->measurement;
    for (size_t i = 0; i < measurement->candidates.count; i++) {
        Task task = {.candidate = &measurement->candidates.data[i]};
        ARRAY_FOR_EACH(stored, &measurement->stored) {
            task.is_stored |= stored->bytes == measurement->setup.inputs->bytes &&
                              setting_equals(&stored->setting, &task.candidate->setting);
        }
        TRY(ARRAY_PUSH(&schedule->tasks, task));
    }
    if (schedule->tasks.count > 0) {
        qsort(schedule->tasks.data, schedule->tasks.count, sizeof(Task), by_falling_length);
    }
    return STATUS_OK;
}

static bool is_pending(const Task *task) {
    return !task->done && !task->candidate->abandoned;
}

/* Whether the next pass should take every candidate, done or not. After a change that is the way to
 * finish even if the files keep changing. */
static bool takes_all(const Schedule *schedule) {
    const PassSetup *setup = &schedule->measurement->setup;
    double memory = 0;
    ARRAY_FOR_EACH(task, &schedule->tasks) {
        memory += candidate_memory(task->candidate, setup->inputs->bytes);
    }
    return setup->inputs->has_stream || (schedule->changes > 0 && memory <= setup->memory.bytes);
}

static bool cuts_like_any(const Schedule *schedule, const Candidate *candidate) {
    ARRAY_FOR_EACH(other, &schedule->group) {
        if (settings_cut_alike(&other->setting, &candidate->setting)) {
            return true;
        }
    }
    return false;
}

static Status choose_group(Schedule *schedule) {
    const PassSetup *setup = &schedule->measurement->setup;
    double bytes = (double)setup->inputs->bytes, memory = 0;
    double most_chunks = fmax(bytes / FIRST_PASS_CHUNK_BYTES, FEW_CHUNKS);
    size_t chunkings = 0;
    size_t most_chunkings =
        max_u64(PASS_CHUNKINGS, (size_t)PASS_CHUNKINGS_PER_THREAD * setup->threads);
    bool all = takes_all(schedule);
    schedule->group.count = 0;
    FOR_EACH_TASK(task, schedule) {
        if (all ? task->candidate->abandoned : !is_pending(task) || task->is_stored) {
            continue;
        }
        double chunks = 8 * bytes / task->candidate->setting.mean_length;
        while (schedule->group.count == 0 && chunks > most_chunks) {
            most_chunks *= PASS_FACTOR;
        }
        chunkings += !cuts_like_any(schedule, task->candidate);
        memory += candidate_memory(task->candidate, setup->inputs->bytes);
        bool is_full = chunks > most_chunks || (chunkings > most_chunkings && bytes > FEW_BYTES) ||
                       memory > setup->memory.bytes / 2;
        if (is_full && schedule->group.count > 0 && !all) {
            break;
        }
        TRY(ARRAY_PUSH(&schedule->group, *task->candidate));
        task->in_group = true;
    }
    return STATUS_OK;
}

static double cost_per_byte(const Candidate *candidate) {
    return CANDIDATE_PER_BYTE + 8 * CANDIDATE_PER_CHUNK / candidate->setting.mean_length;
}

/* The group's share of the whole work. */
static double share_of_group(const Schedule *schedule) {
    double group = READING_PER_BYTE, pending = READING_PER_BYTE;
    ARRAY_FOR_EACH(candidate, &schedule->group) {
        group += cost_per_byte(candidate);
    }
    ARRAY_FOR_EACH(task, &schedule->tasks) {
        pending += is_pending(task) && !task->is_stored ? cost_per_byte(task->candidate) : 0;
    }
    return (1 - schedule->share_done) * fmin(1, group / pending);
}

/* All that a result depends on but its setting: the bytes and, if they count, the files' ends. */
static RandomKey key_of(const PassSetup *setup, const Sequence *sequence) {
    uint64_t ends = 0;
    for (size_t i = 0; setup->per_file && i < setup->inputs->files.count; i++) {
        uint64_t bytes = htole64(sequence->readings[i].bytes);
        ends = bytes > 0 ? XXH3_64bits_withSeed(&bytes, sizeof bytes, ends) : ends;
    }
    return (RandomKey){{sequence->checksum, ends}};
}

/* Warns of what `now` says that `before` did not, and keeps in `now` that the file has changed. */
static void compare_readings(const char *path, const Reading *before, Reading *now) {
    now->changed |= before != NULL &&
                    (before->changed || (before->checksum != now->checksum && now->cause == 0));
    if (now->cause != 0 && (before == NULL || before->cause == 0)) {
        input_warn_skipped(path, now->cause);
    } else if (now->changed && (before == NULL || !before->changed)) {
        notice("warning: %s changed during the run, and is measured as it was read",
               input_name(path).text);
    }
}

/* Makes `sequence` the measurement's. Returns the path of a file in which it differs from that of
 * the pass before, or NULL if no result depends on a difference. */
static const char *adopt_sequence(Schedule *schedule, Sequence *sequence) {
    Measurement *measurement = schedule->measurement;
    const Inputs *inputs = measurement->setup.inputs;
    const Reading *before = measurement->sequence.readings;
    const char *differing = NULL;
    progress_finish(&schedule->progress);
    for (size_t i = 0; i < inputs->files.count; i++) {
        const char *path = inputs->files.data[i].path;
        compare_readings(path, before != NULL ? &before[i] : NULL, &sequence->readings[i]);
        if (before != NULL && before[i].checksum != sequence->readings[i].checksum) {
            differing = path;
        }
    }
    free(measurement->sequence.readings);
    measurement->sequence = *sequence;
    schedule->key = key_of(&measurement->setup, sequence);
    return differing;
}

static Status save(const Schedule *schedule, const Candidate *candidate, Error *error) {
    const Measurement *measurement = schedule->measurement;
    FileRecord record = {.key = schedule->key,
                         .setting = candidate->setting,
                         .bytes = measurement->sequence.bytes,
                         .tally = candidate->tally,
                         .longest = candidate->longest};
    _Static_assert(sizeof record.histogram == sizeof candidate->histogram, "the same octaves");
    memcpy(record.histogram, candidate->histogram, sizeof record.histogram);
    Bytes bytes = {0};
    Status status = file_record_write(&record, &bytes);
    if (status == STATUS_OK) {
        status = checkpoint_append(measurement->checkpoint, &bytes, error);
    }
    free(bytes.data);
    return status;
}

/* Whether the checkpoint has the candidate's result on the measurement's sequence. */
static bool restore(const Schedule *schedule, Candidate *candidate) {
    const Measurement *measurement = schedule->measurement;
    ARRAY_FOR_EACH(stored, &measurement->stored) {
        if (memcmp(&stored->key, &schedule->key, sizeof stored->key) == 0 &&
            stored->bytes == measurement->sequence.bytes &&
            setting_equals(&stored->setting, &candidate->setting)) {
            candidate->tally = stored->tally;
            candidate->longest = stored->longest;
            memcpy(candidate->histogram, stored->histogram, sizeof stored->histogram);
            return true;
        }
    }
    return false;
}

/* Settles what is done after a pass. What was measured on other contents is not. */
static void update_tasks(Schedule *schedule, bool files_differ) {
    Measurement *measurement = schedule->measurement;
    size_t next = 0;
    FOR_EACH_TASK(task, schedule) {
        task->done &= !files_differ;
        if (task->in_group) {
            *task->candidate = schedule->group.data[next++];
            task->done = !task->candidate->abandoned;
            measurement->computed += task->done;
        } else if (is_pending(task) && restore(schedule, task->candidate)) {
            task->done = true;
            measurement->resumed++;
        }
        task->is_stored = task->in_group = false;
    }
}

static bool any_pending(const Schedule *schedule) {
    bool pending = false;
    ARRAY_FOR_EACH(task, &schedule->tasks) {
        pending |= is_pending(task);
    }
    return pending;
}

static Status run_pass(Schedule *schedule, Error *error) {
    Measurement *measurement = schedule->measurement;
    Sequence sequence;
    TRY(choose_group(schedule));
    PassProgress progress = {&schedule->progress, schedule->share_done, share_of_group(schedule)};
    Status status = pass_run(&measurement->setup, &schedule->group, progress, &sequence, error);
    if (status != STATUS_OK) {
        free(sequence.readings);
        return status;
    }
    measurement->passes++;
    schedule->share_done += progress.share;
    const char *differing = adopt_sequence(schedule, &sequence);
    update_tasks(schedule, differing != NULL);
    ARRAY_FOR_EACH(candidate, &schedule->group) {
        if (measurement->checkpoint != NULL && !candidate->abandoned) {
            TRY(save(schedule, candidate, error));
        }
    }
    if (differing == NULL || !any_pending(schedule)) {
        return STATUS_OK;
    }
    if (++schedule->changes == MOST_CHANGES) {
        return FAIL(error, STATUS_FAILED,
                    "%s: keeps changing, and the settings do not fit in memory in one reading; "
                    "leave it out with --exclude, or tune a snapshot",
                    input_name(differing).text);
    }
    notice("warning: %s differs between two readings, so the earlier settings are measured again",
           input_name(differing).text);
    schedule->progress = progress_start("tune", measurement->quiet);
    schedule->share_done = 0;
    return STATUS_OK;
}

/* Removes the candidates that are not done. */
static void keep_finished(Schedule *schedule) {
    Measurement *measurement = schedule->measurement;
    FOR_EACH_TASK(task, schedule) {
        Candidate *candidate = task->candidate;
        if (candidate->abandoned && !candidate_too_fine(candidate, measurement->sequence.bytes)) {
            measurement->partial = true;
            notice("warning: %s is left out: it outgrew the memory available, %s",
                   candidate_describe(candidate).text,
                   memory_describe(measurement->setup.memory).text);
        }
        candidate->abandoned |= !task->done;
    }
    candidates_prune(&measurement->candidates, measurement->sequence.bytes);
}

Status measure_all(Measurement *measurement, Error *error) {
    Schedule schedule = {.measurement = measurement,
                         .progress = progress_start("tune", measurement->quiet)};
    Status status = list_tasks(&schedule);
    if (status != STATUS_OK) {
        measurement->candidates.count = schedule.tasks.count = 0;
    }
    while (status == STATUS_OK && any_pending(&schedule)) {
        status = run_pass(&schedule, error);
    }
    progress_finish(&schedule.progress);
    measurement->partial = status != STATUS_OK;
    keep_finished(&schedule);
    free(schedule.tasks.data);
    free(schedule.group.data);
    return status;
}

void measurement_free(Measurement *measurement) {
    free(measurement->candidates.data);
    free(measurement->stored.data);
    free(measurement->sequence.readings);
    *measurement = (Measurement){0};
}
