#include "schemes/codec/decoder.h"

#include <inttypes.h>
#include <math.h>

/* Code words between two looks at the memory or the expansion. */
enum { ROUND_WORDS = 1 << 12 };

/* The end of an expansion is still being written to. */
enum { UNSETTLED_BITS = 1024 };

static void reader_free(CodeReader *reader) {
    if (reader->code.window.source != NULL) {
        bits_free(&reader->code.window.bits);
    }
    free(reader->entries.data);
    bits_free(&reader->kept);
    bits_free(&reader->again.bits);
    bits_free(&reader->aligned);
    free(reader->cuts.data);
    if (reader->state != NULL) {
        coder_free_state(reader->setting->coder, reader->state);
    }
}

static Status read_header(CodeReader *reader) {
    const BitWindow *window = &reader->code.window;
    reader->again = (BitWindow){.source = window->source, .context = window->context};
    TRY(coder_make_state(reader->setting->coder, &reader->state));
    return code_read_gamma(reader, &reader->missing);
}

static double memory_in_use(const CodeReader *reader, uint64_t words) {
    const Coder *coder = reader->setting->coder;
    uint64_t bytes = reader->entries.count * (sizeof(Spelling) + coder->bytes_per_entry) +
                     words * coder->bytes_per_word + reader->kept.length / 8;
    return (double)bytes;
}

static Status read_code(CodeReader *reader, uint64_t max_length, uint64_t *length) {
    TRY(read_header(reader));
    *length = reader->missing;
    if (reader->missing > max_length) {
        return FAIL(reader->error, STATUS_BAD_INPUT,
                    "bit 0: the header claims %" PRIu64 " bits, more than the limit of %" PRIu64,
                    reader->missing, max_length);
    }
    for (uint64_t words = 1; reader->missing > 0; words++) {
        TRY(reader->setting->coder->read(reader));
        if (words % ROUND_WORDS == 0 && memory_in_use(reader, words) > reader->code.most_bytes) {
            return STATUS_NO_MEMORY;
        }
    }
    if (reader->position < reader->code.length) {
        return code_refuse(reader, "the sequence is complete but the code goes on");
    }
    return STATUS_OK;
}

static Status run(CodeReader reader, uint64_t max_length, uint64_t *length) {
    Status status = read_code(&reader, max_length, length);
    reader_free(&reader);
    return status;
}

static Code whole(const Bits *code) {
    return (Code){.window.bits = *code, .length = code->length, .most_bytes = INFINITY};
}

static Status append(void *sequence, const uint64_t *words, uint64_t position, uint64_t length) {
    return bits_append(sequence, words, position, length);
}

Status decode(const Setting *setting, const Bits *code, uint64_t max_length, Bits *sequence,
              Error *error) {
    CodeReader reader = {.setting = setting,
                         .code = whole(code),
                         .sink = append,
                         .context = sequence,
                         .error = error};
    return run(reader, max_length, &(uint64_t){0});
}

Status decode_check(const Setting *setting, const Bits *code, uint64_t *length, Error *error) {
    return run((CodeReader){.setting = setting, .code = whole(code), .error = error}, UINT64_MAX,
               length);
}

Status decode_length(Code code, uint64_t *length, Error *error) {
    CodeReader reader = {.code = code, .error = error};
    Status status = code_read_gamma(&reader, length);
    reader_free(&reader);
    return status;
}

Status decode_to(const Setting *setting, Code code, DecodedSink *sink, void *context,
                 Error *error) {
    CodeReader reader = {
        .setting = setting, .code = code, .sink = sink, .context = context, .error = error};
    return run(reader, UINT64_MAX, &(uint64_t){0});
}

/* Gives the sink what has been expanded, from `given` up to its last `kept` bits. */
static Status give(const CodeReader *reader, uint64_t *given, uint64_t kept) {
    uint64_t start = *given, expanded = reader->queue->expanded;
    if (expanded <= start + kept) {
        return STATUS_OK;
    }
    *given = expanded - kept;
    return reader->sink(reader->context, reader->queue->expansion->words, start, *given - start);
}

/* The lengths of the chunks are known only later, so it is the code that says when to stop. */
static Status fill_expansion(CodeReader *reader) {
    uint64_t given = 0;
    TRY(read_header(reader));
    while (reader->position < reader->code.length) {
        for (size_t i = 0; i < ROUND_WORDS && reader->position < reader->code.length; i++) {
            TRY(reader->setting->coder->read(reader));
        }
        TRY(give(reader, &given, UNSETTLED_BITS));
    }
    TRY(code_send_steps(reader));
    for (uint64_t waiting = STEP_QUEUE_BATCHES; waiting-- > 0;) {
        TRY(step_queue_wait(reader->queue, waiting));
        TRY(give(reader, &given, UNSETTLED_BITS));
    }
    return reader->queue->expanded == reader->missing ? give(reader, &given, 0) : STATUS_BAD_INPUT;
}

Status decode_to_expansion(const Setting *setting, Code code, Expansion *expansion,
                           unsigned threads, DecodedSink *sink, void *context) {
    Status status = STATUS_OK;
    Error unused;
    StepQueue queue;
    CodeReader reader = {.setting = setting,
                         .code = code,
                         .queue = &queue,
                         .sink = sink,
                         .context = context,
                         .error = &unused};
    TRY_OUT(step_queue_start(&queue, expansion, threads > 1));
    status = fill_expansion(&reader);
out:
    step_queue_free(&queue);
    reader_free(&reader);
    return status;
}
