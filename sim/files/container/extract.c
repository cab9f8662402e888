#include "schemes/codec/decoder.h"
#include "sim/files/container/container.h"
#include "sim/files/container/follower.h"

/* Bits between two looks at the clock. */
enum { REPORT_BITS = 1 << 24 };

/* With less memory, there is none to spare for the stack and the arena of the expansion's thread.
 */
#define THIRD_THREAD_FROM_BYTES 0x1p29

typedef struct {
    Container *container;
    Expansion expansion;
    bool has_expansion; /* it holds the whole sequence */
    bool tried_expansion;
    Error *error;
    /* The pass under way: */
    Packer packer;
    Follower follower;
    uint64_t decoded, reported; /* bits */
    Progress progress;
} Extraction;

static void report(Extraction *extraction) {
    if (extraction->decoded - extraction->reported >= REPORT_BITS) {
        extraction->reported = extraction->decoded;
        progress_update(&extraction->progress,
                        (double)extraction->decoded / 8 / (double)extraction->container->bytes);
    }
}

static Status take_settled(void *context, const uint64_t *words, uint64_t position,
                           uint64_t length) {
    Extraction *extraction = context;
    (void)words;
    extraction->decoded = position + length;
    report(extraction);
    return follower_extend(&extraction->follower, extraction->decoded);
}

/* Passes over what the packer already has from an expansion that gave up. */
static Status take(void *context, const uint64_t *words, uint64_t position, uint64_t length) {
    Extraction *extraction = context;
    uint64_t known = min_u64(length, packer_position(&extraction->packer) - extraction->decoded);
    extraction->decoded += length;
    report(extraction);
    return packer_add(&extraction->packer, words, position + known, length - known);
}

/* Fails only if the packer does. It may take half of the memory, since it is not needed. */
static Status try_expansion(Extraction *extraction) {
    Container *container = extraction->container;
    Expansion *expansion = &extraction->expansion;
    Status status = STATUS_OK;
    unsigned threads =
        container->memory.bytes >= THIRD_THREAD_FROM_BYTES ? container->options.threads : 1;
    extraction->tried_expansion = true;
    if (expansion_init(expansion, 8 * container->bytes, container->setting.mean_length,
                       container->memory.bytes / 2) == STATUS_OK) {
        follower_start(&extraction->follower, &extraction->packer, expansion->words,
                       container->options.threads);
        extraction->has_expansion =
            decode_to_expansion(&container->setting, container_code(container), expansion, threads,
                                take_settled, extraction) == STATUS_OK;
        status = follower_finish(&extraction->follower);
    }
    if (!extraction->has_expansion) {
        expansion_free(expansion);
    }
    return status;
}

static Status produce(Extraction *extraction) {
    Container *container = extraction->container;
    Error cause = {""};
    if (extraction->has_expansion) {
        for (uint64_t done = 0, end = 8 * container->bytes; done < end; done += REPORT_BITS) {
            TRY(take(extraction, extraction->expansion.words, done,
                     min_u64(REPORT_BITS, end - done)));
        }
        return STATUS_OK;
    }
    if (!extraction->tried_expansion && !container_claims_much(container)) {
        TRY(try_expansion(extraction));
        if (extraction->has_expansion) {
            return STATUS_OK;
        }
        extraction->decoded = extraction->reported = 0;
    }
    Status status =
        decode_to(&container->setting, container_code(container), take, extraction, &cause);
    return container_explain(container, status, &cause, extraction->error);
}

/* Decodes everything once, to a sink that may only count. */
static Status run_pass(Extraction *extraction, ByteSink sink, uint64_t room) {
    Status status = STATUS_OK;
    const Container *container = extraction->container;
    Packer *packer = &extraction->packer;
    extraction->decoded = extraction->reported = 0;
    extraction->progress = progress_start(sink.stream != NULL ? "decode" : "decode, checking",
                                          container->options.quiet);
    TRY_OUT(packer_init(packer, sink, extraction->error));
    packer_leave_holes(packer, room);
    if (container->bytes > 0) {
        TRY_OUT(produce(extraction));
    }
    TRY_OUT(packer_flush(packer));
    if (XXH3_64bits_digest(packer->hash) != container->checksum) {
        status = container_refuse(container, container->size - 16,
                                  "the decoded data fail this checksum", extraction->error);
    }
out:
    progress_finish(&extraction->progress);
    packer_free(packer);
    return status;
}

Status container_extract(Container *container, ByteSink sink, uint64_t room, Error *error) {
    Status status = STATUS_OK;
    Extraction extraction = {.container = container, .error = error};
    /* Only decoding tells how much of the data will be holes. */
    if (container->options.is_final || container->bytes > room) {
        TRY_OUT(run_pass(&extraction, (ByteSink){.name = sink.name, .stop = sink.stop}, room));
    }
    status = run_pass(&extraction, sink, room);
out:
    expansion_free(&extraction.expansion);
    return status == STATUS_NO_MEMORY ? container_explain(container, status, NULL, error) : status;
}
