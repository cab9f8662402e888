#include "sim/cluster/protocol.h"

#ifdef WITH_MPI

#include "sim/base/process/machine.h"
#include "sim/base/text.h"
#include "sim/store/record.h"
#include "sim/store/source_wire.h"

#include <math.h>
#include <mpi.h>

static void require_memory(bool have_it) {
    if (!have_it) {
        notice("out of memory for a message between ranks");
        MPI_Abort(MPI_COMM_WORLD, STATUS_FAILED);
        abort();
    }
}

/* Empties `bytes`, with room for that many numbers and further bytes. */
static void restart(Bytes *bytes, size_t numbers, size_t further) {
    require_memory(ARRAY_RESERVE(bytes, numbers * WIRE_MAX_COUNT + further) == STATUS_OK);
    bytes->count = 0;
}

static Wire wire_over(const Bytes *bytes) {
    return (Wire){bytes->data, bytes->data + bytes->count, false};
}

void message_send(int rank, Tag tag, const Bytes *bytes) {
    MPI_Send(bytes != NULL ? bytes->data : NULL, bytes != NULL ? (int)bytes->count : 0, MPI_BYTE,
             rank, (int)tag, MPI_COMM_WORLD);
}

bool message_poll(Message *message) {
    int arrived = 0, size = 0;
    MPI_Status envelope;
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &envelope);
    if (!arrived) {
        return false;
    }
    MPI_Get_count(&envelope, MPI_BYTE, &size);
    restart(&message->bytes, 1, (size_t)size);
    MPI_Recv(message->bytes.data, size, MPI_BYTE, envelope.MPI_SOURCE, envelope.MPI_TAG,
             MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    message->bytes.count = (size_t)size;
    message->rank = envelope.MPI_SOURCE;
    message->tag = (Tag)envelope.MPI_TAG;
    return true;
}

void message_wait(Message *message) {
    for (int tries = 1; !message_poll(message); tries += tries < 100) {
        machine_sleep(5e-5 * tries);
    }
}

void protocol_write_method(Bytes *bytes, const Method *method) {
    size_t engine = 0;
    while (engine + 1 < COUNT_OF(engine_choices) && engine_choices[engine] != method->engine) {
        engine++;
    }
    restart(bytes, 3, 0);
    wire_put_count(bytes, engine);
    wire_put_count(bytes, method->simd != simd_best());
    wire_put_count(bytes, method->threads);
}

/* Ranks may be on different CPUs, so only the wish for portable kernels is passed on. */
Method protocol_read_method(const Bytes *bytes) {
    Wire wire = wire_over(bytes);
    Method method = {.engine = engine_choices[wire_count(&wire) % COUNT_OF(engine_choices)]};
    method.simd = wire_count(&wire) ? SIMD_PORTABLE : simd_best();
    method.threads = (unsigned)wire_count(&wire);
    return method;
}

/* Three numbers, and then three texts that each end with a NUL. */
void protocol_write_room(Bytes *bytes, const Room *room) {
    const char *texts[] = {room->host, room->memory.shared.limit.text, room->memory.own.limit.text};
    restart(bytes, 3, 0);
    wire_put_count(bytes, 2 * room->local_ranks + room->with_leader);
    wire_put_real(bytes, room->memory.shared.bytes);
    wire_put_real(bytes, room->memory.own.bytes);
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        require_memory(bytes_append(bytes, texts[i], strlen(texts[i]) + 1) == STATUS_OK);
    }
}

static void read_text(Wire *wire, char *text, size_t room) {
    wire->at += snprintf(text, room, "%s", wire->at) + 1;
}

Room protocol_read_room(const Bytes *bytes) {
    Wire wire = wire_over(bytes);
    uint64_t place = wire_count(&wire);
    Room room = {.local_ranks = (unsigned)(place / 2), .with_leader = place % 2};
    room.memory.shared.bytes = wire_real(&wire);
    room.memory.own.bytes = wire_real(&wire);
    read_text(&wire, room.host, sizeof room.host);
    read_text(&wire, room.memory.shared.limit.text, sizeof(Text));
    read_text(&wire, room.memory.own.limit.text, sizeof(Text));
    return room;
}

static void write_counts(Bytes *bytes, const Job *job) {
    wire_put_count(bytes, job->ticket);
    wire_put_count(bytes, job->trial_count);
    wire_put_count(bytes, job->setting_count);
}

static void read_counts(Wire *wire, Job *job) {
    *job = (Job){.ticket = wire_count(wire)};
    job->trial_count = wire_count(wire);
    job->setting_count = wire_count(wire);
}

void protocol_write_job(Bytes *bytes, const Job *job) {
    const Stratum *stratum = &job->stratum;
    const uint64_t numbers[] = {job->seed,
                                job->first_trial,
                                stratum->hazard.anchor,
                                stratum->hazard.step,
                                stratum->least,
                                stratum->most,
                                job->thrift};
    restart(bytes, 3 + COUNT_OF(numbers),
            source_wire_room(job->source) +
                record_settings_room(job->settings, job->setting_count));
    write_counts(bytes, job);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        wire_put_count(bytes, numbers[i]);
    }
    source_wire_put(bytes, job->source);
    for (size_t i = 0; i < job->setting_count; i++) {
        record_put_setting(bytes, &job->settings[i]);
    }
}

void protocol_read_job(const Bytes *bytes, Job *job) {
    Wire wire = wire_over(bytes);
    read_counts(&wire, job);
    Source *source = malloc(sizeof *source);
    Setting *settings = array_zeroed(job->setting_count, sizeof *settings);
    require_memory(source != NULL && settings != NULL);
    job->seed = wire_count(&wire);
    job->first_trial = wire_count(&wire);
    job->stratum.hazard.anchor = (uint32_t)wire_count(&wire);
    job->stratum.hazard.step = (uint32_t)wire_count(&wire);
    job->stratum.least = (uint32_t)wire_count(&wire);
    job->stratum.most = (uint32_t)wire_count(&wire);
    job->thrift = (unsigned)wire_count(&wire);
    require_memory(source_wire_read(&wire, source) == STATUS_OK);
    for (size_t i = 0; i < job->setting_count; i++) {
        (void)record_read_setting(&wire, &settings[i]);
    }
    job->source = source;
    job->settings = settings;
}

void protocol_free_job(const Job *job) {
    source_free((Source *)job->source);
    free((void *)job->source);
    free((void *)job->settings);
}

void protocol_write_outcome(Bytes *bytes, const Job *job, Status status, const Outcome *outcome) {
    restart(bytes, 5, outcome->record.count);
    write_counts(bytes, job);
    wire_put_count(bytes, status);
    wire_put_real(bytes, outcome->risk);
    require_memory(bytes_append(bytes, outcome->record.data, outcome->record.count) == STATUS_OK);
}

Status protocol_read_outcome(const Bytes *bytes, Job *job, Outcome *outcome) {
    Wire wire = wire_over(bytes);
    read_counts(&wire, job);
    Status status = (Status)wire_count(&wire);
    outcome->risk = wire_real(&wire);
    outcome->record = (Bytes){(char *)wire.at, (size_t)(wire.end - wire.at), 0};
    return status;
}

#endif
