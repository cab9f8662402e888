#include "sim/files/tune/pass.h"

#include "sim/files/tune/chunking.h"

/* The threads share the marking of a block in pieces. */
enum { MARK_PIECE_BYTES = 1 << 16 };

/* The reader's and the window's, with room for the window to grow. */
#define BLOCKS_HELD 3.0

/* The rest of the memory is for what the allocator holds on to. */
#define USABLE_SHARE 0.85

/* A chunking that is all zero has been left out. */
typedef struct {
    const PassSetup *setup;
    ARRAY(Chunking) chunkings;
    Status *statuses; /* of each one's last feeding */
    Reader reader;
    Window window;
    /* Those of one chunker that are being marked: */
    const Setting **marked_settings;
    uint64_t **marks;
} Pass;

#define FOR_EACH_CHUNKING(chunking, pass)                                                          \
    for (Chunking * (chunking) = (pass)->chunkings.data;                                           \
         (chunking) != NULL && (chunking) < (pass)->chunkings.data + (pass)->chunkings.count;      \
         (chunking)++)                                                                             \
        if ((chunking)->codings.count > 0)

static Status add_candidate(Pass *pass, Candidate *candidate) {
    FOR_EACH_CHUNKING(chunking, pass) {
        if (settings_cut_alike(chunking_setting(chunking), &candidate->setting)) {
            return chunking_add(chunking, candidate);
        }
    }
    TRY(ARRAY_PUSH(&pass->chunkings, (Chunking){0}));
    return chunking_add(&pass->chunkings.data[pass->chunkings.count - 1], candidate);
}

static uint64_t bytes_taken(const Pass *pass) {
    return (pass->window.origin + pass->window.bits.length) / 8;
}

/* Drops the bits that no chunking needs any more, and appends the reader's block. */
static Status advance_window(Pass *pass, bool is_last) {
    Window *window = &pass->window;
    Bits *bits = &window->bits;
    uint64_t dropped = bits->length;
    FOR_EACH_CHUNKING(chunking, pass) {
        dropped = min_u64(dropped, (chunking->start - window->origin) / 64 * 64);
    }
    if (dropped > 0) {
        window->origin += dropped;
        bits->length -= dropped;
        bits_extract(bits->words, bits->words, dropped, bits->length);
    }
    window->fresh = bits->length;
    window->stops.count = 0;
    TRY(bits_append(bits, pass->reader.block.words, 0, pass->reader.block.length));
    for (size_t i = 0; pass->setup->per_file && i < pass->reader.file_ends.count; i++) {
        TRY(ARRAY_PUSH(&window->stops, window->fresh + pass->reader.file_ends.data[i]));
    }
    return is_last ? ARRAY_PUSH(&window->stops, bits->length) : STATUS_OK;
}

static Status mark_anchors(Pass *pass, const Chunker *chunker) {
    const Window *window = &pass->window;
    size_t bytes = (window->bits.length - window->fresh) / 8;
    MarkRequest request = {pass->marked_settings, pass->marks, 0, window->fresh};
    FOR_EACH_CHUNKING(chunking, pass) {
        if (chunking_setting(chunking)->chunker == chunker) {
            TRY(bits_reserve(&chunking->marks, bytes));
            pass->marked_settings[request.count] = chunking_setting(chunking);
            pass->marks[request.count++] = chunking->marks.words;
        }
    }
    if (request.count > 0) {
#pragma omp parallel for schedule(dynamic) num_threads(pass->setup->threads)
        for (size_t first = 0; first < bytes; first += MARK_PIECE_BYTES) {
            chunker->mark_anchors(&request, window->bits.words, first,
                                  min_u64(bytes, first + MARK_PIECE_BYTES), pass->setup->simd);
        }
    }
    return STATUS_OK;
}

static bool is_optional(const Chunking *chunking) {
    bool optional = true;
    ARRAY_FOR_EACH(coding, &chunking->codings) {
        optional &= coding->candidate->optional;
    }
    return optional;
}

/* One thread first reads the next block. The required chunkings come before the optional ones, and
 * so get their memory; and those with most chunks first, so that the threads end together. */
static Status feed_window(Pass *pass, bool is_last, Error *error) {
    Status status = STATUS_OK;
    size_t count = pass->chunkings.count;
#pragma omp parallel for schedule(dynamic) num_threads(pass->setup->threads)
    for (size_t task = 0; task <= 2 * count; task++) {
        if (task == 0) {
            status = is_last ? STATUS_OK : reader_next(&pass->reader, error);
            continue;
        }
        bool optional = task > count;
        size_t i = (optional ? 2 * count : count) - task;
        Chunking *chunking = &pass->chunkings.data[i];
        if (chunking->codings.count > 0 && is_optional(chunking) == optional) {
            pass->statuses[i] = chunking_feed(chunking, &pass->window, pass->setup->simd);
        }
    }
    return status;
}

static bool is_too_fine(const Chunking *chunking, uint64_t bytes) {
    return is_optional(chunking) && candidate_too_fine(chunking->codings.data[0].candidate, bytes);
}

/* A stream cannot be read again, so the default sweep gives way before the run does. */
static Status abandon(const Pass *pass, Chunking *chunking, Error *error) {
    if (!is_optional(chunking)) {
        return FAIL(error, STATUS_NO_MEMORY,
                    "%s: after %s of input the chunks no longer fit in the memory available, %s; "
                    "give fewer or larger values with -M and -D",
                    candidate_describe(chunking->codings.data[0].candidate).text,
                    text_bytes((double)bytes_taken(pass)).text,
                    memory_describe(pass->setup->memory).text);
    }
    ARRAY_FOR_EACH(coding, &chunking->codings) {
        coding->candidate->abandoned = true;
    }
    chunking_free(chunking);
    return STATUS_OK;
}

/* The one to give up if the next block would take too much memory, or NULL. One that is required
 * goes last, and not for lack of addresses, which a failed allocation tells soon enough. */
static Chunking *find_excess(const Pass *pass) {
    double windows = (double)pass->reader.block.length / 8 / (double)pass->setup->block_bytes;
    Chunking *largest[2] = {NULL, NULL}; /* by whether it is optional */
    double most[2] = {0, 0};
    ChunkingMemory total = {0, BLOCKS_HELD * (double)pass->setup->block_bytes};
    FOR_EACH_CHUNKING(chunking, pass) {
        ChunkingMemory memory = chunking_memory(chunking, windows);
        bool optional = is_optional(chunking);
        total.resident += memory.resident;
        total.addresses += memory.addresses;
        if (memory.addresses > most[optional]) {
            largest[optional] = chunking;
            most[optional] = memory.addresses;
        }
    }
    bool optional = largest[true] != NULL;
    double needed = optional ? total.addresses : total.resident;
    return needed > USABLE_SHARE * pass->setup->memory.bytes ? largest[optional] : NULL;
}

/* Leaves out what has become too fine, what ran out of memory, and what is about to. */
static Status make_room(Pass *pass, bool is_last, Error *error) {
    FOR_EACH_CHUNKING(chunking, pass) {
        if (pass->statuses[chunking - pass->chunkings.data] != STATUS_OK ||
            is_too_fine(chunking, bytes_taken(pass))) {
            TRY(abandon(pass, chunking, error));
        }
    }
    for (Chunking *excess = NULL; !is_last && (excess = find_excess(pass)) != NULL;) {
        TRY(abandon(pass, excess, error));
    }
    return STATUS_OK;
}

static Status take_input(Pass *pass, PassProgress progress, Error *error) {
    uint64_t expected = pass->setup->inputs->bytes;
    TRY(reader_next(&pass->reader, error));
    FOR_EACH_CHUNKING(chunking, pass) { /* until there is a block to go by, no chunk repeats */
        double chunks =
            8 * (double)pass->setup->block_bytes / chunking_setting(chunking)->mean_length;
        chunking->recently_new = is_optional(chunking) ? (uint64_t)chunks : 0;
    }
    TRY(make_room(pass, false, error));
    for (bool is_last = false; !is_last;) {
        is_last = pass->reader.block.length / 8 < pass->setup->block_bytes;
        TRY(advance_window(pass, is_last));
        for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
            if ((*chunker)->mark_anchors != NULL) {
                TRY(mark_anchors(pass, *chunker));
            }
        }
        TRY(feed_window(pass, is_last, error));
        TRY(make_room(pass, is_last, error));
        if (pass->setup->inputs->has_stream && bytes_taken(pass) > expected) {
            progress_count(progress.progress, bytes_taken(pass), true);
        } else if (expected > 0) {
            double part = (double)bytes_taken(pass) / (double)expected;
            progress_update(progress.progress, progress.share_before + progress.share * part);
        }
    }
    FOR_EACH_CHUNKING(chunking, pass) {
        TRY(chunking_finish(chunking));
    }
    return STATUS_OK;
}

Status pass_run(const PassSetup *setup, Candidates *candidates, PassProgress progress,
                Sequence *sequence, Error *error) {
    Status status = STATUS_OK;
    size_t count = candidates->count;
    Pass pass = {.setup = setup,
                 .statuses = array_zeroed(count, sizeof(Status)),
                 .marked_settings = array_zeroed(count, sizeof(Setting *)),
                 .marks = array_zeroed(count, sizeof(uint64_t *))};
    *sequence = (Sequence){.readings = array_zeroed(setup->inputs->files.count, sizeof(Reading))};
    TRY_OUT(reader_init(&pass.reader, setup->inputs, setup->block_bytes, setup->stop));
    if (pass.statuses == NULL || pass.marked_settings == NULL || pass.marks == NULL ||
        sequence->readings == NULL) {
        TRY_OUT(STATUS_NO_MEMORY);
    }
    pass.reader.readings = sequence->readings;
    pass.reader.skips_unreadable = setup->skips_unreadable;
    for (size_t i = 0; i < count; i++) {
        TRY_OUT(add_candidate(&pass, &candidates->data[i]));
    }
    TRY_OUT(take_input(&pass, progress, error));
    sequence->bytes = pass.reader.bytes;
    sequence->checksum = XXH3_64bits_digest(pass.reader.hash);
out:
    for (size_t i = 0; i < pass.chunkings.count; i++) {
        chunking_free(&pass.chunkings.data[i]);
    }
    free(pass.chunkings.data);
    free(pass.statuses);
    free(pass.marked_settings);
    free(pass.marks);
    bits_free(&pass.window.bits);
    free(pass.window.stops.data);
    reader_free(&pass.reader);
    return status;
}
