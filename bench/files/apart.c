/* The plain twin of `tune FILE`: an encoder for each setting of the default sweep, sharing nothing
 * but the reading. Prints the length of each code, in the order of results.json. */
#include "schemes/codec/encoder.h"
#include "sim/files/tune/pass.h"

#include <inttypes.h>

static Status encode_all(Reader *reader, Encoder *encoders, size_t count, Error *error) {
    _Atomic(Status) status = STATUS_OK;
    do {
        TRY(reader_next(reader, error));
#pragma omp parallel for schedule(dynamic)
        for (size_t i = 0; i < count; i++) {
            status_merge(&status,
                         encoder_feed(&encoders[i], reader->block.words, reader->block.length));
        }
        TRY(status);
    } while (reader->block.length > 0);
    for (size_t i = 0; i < count; i++) {
        Tally tally;
        TRY(encoder_finish(&encoders[i], &tally));
        printf("%" PRIu64 "\n", tally_bits(&tally));
    }
    return STATUS_OK;
}

static Status measure_apart(const char *path, Error *error) {
    Status status = STATUS_OK;
    Config config = config_default(NULL);
    Inputs inputs = {0};
    Candidates candidates = {0};
    ARRAY(Encoder) encoders = {0};
    Reader reader;
    TRY_OUT(reader_init(&reader, &inputs, PASS_BLOCK_BYTES, NULL));
    TRY_OUT(file_names_add(&config.dataset.files, path));
    TRY_OUT(inputs_add_file(&inputs, path, error));
    TRY_OUT(candidates_make(&candidates, &config));
    candidates_prune(&candidates, inputs.bytes);
    TRY_OUT(ARRAY_RESERVE(&encoders, candidates.count));
    ARRAY_FOR_EACH(candidate, &candidates) {
        encoder_init(&encoders.data[encoders.count], &candidate->setting, simd_best(), NULL);
        encoders.data[encoders.count++].uses_fingerprints = true;
    }
    status = encode_all(&reader, encoders.data, encoders.count, error);
out:
    for (size_t i = 0; i < encoders.count; i++) {
        encoder_free(&encoders.data[i]);
    }
    free(encoders.data);
    free(candidates.data);
    reader_free(&reader);
    inputs_free(&inputs);
    config_free(&config);
    return status;
}

int main(int argc, char **argv) {
    Error error = {"out of memory"};
    Status status = argc == 2 ? measure_apart(argv[1], &error)
                              : FAIL(&error, STATUS_BAD_INPUT, "needs one file that is not empty");
    if (status != STATUS_OK) {
        notice("%s", error.message);
    }
    return status != STATUS_OK;
}
