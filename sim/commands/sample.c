#include "sim/base/process/machine.h"
#include "sim/cli/options.h"

static const Option option_point = {"--point", "I", "The point, counting from 0.", false};
static const Option option_trial = {"--trial", "T", "The trial, counting from 0.", false};
static const Option option_packed = {
    "--packed", NULL,
    "Write bytes, the most significant bit first, with zeros to fill the last one.", false};

static Status print_trial(const Trial *trial, bool packed, Error *error) {
    Status status = STATUS_OK;
    Bits block = {0};
    Packer packer;
    TRY_OUT(packer_init(&packer, (ByteSink){stdout, "standard output", NULL}, error));
    for (uint64_t b = 0; b < trial->source->B && !ferror(stdout); b++) {
        TRY_OUT(trial_symbol(trial, trial->blocks[b], &block));
        if (packed) {
            TRY_OUT(packer_add(&packer, block.words, 0, block.length));
        } else {
            bits_print(block.words, 0, block.length, stdout);
        }
    }
    if (packed) {
        status = packer_flush(&packer);
    } else {
        putchar('\n');
    }
out:
    packer_free(&packer);
    bits_free(&block);
    return status;
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    Config config;
    Trial trial = {0};
    uint64_t point = 0, number = 0;
    Simd simd = SIMD_PORTABLE;
    TRY_OUT(options_config(arguments, arguments->operands.data[0], &config, error));
    TRY_OUT(config_require_sources(&config, error));
    TRY_OUT(arguments_count(arguments, &option_point, 0, config.sources.count - 1, &point, error));
    TRY_OUT(arguments_count(arguments, &option_trial, 0, UINT64_MAX, &number, error));
    TRY_OUT(options_simd(arguments, &simd, error));
    const Source *source = &config.sources.data[point];
    TRY_OUT(machine_require_memory(source_trial_memory(source), config.path, "", error));
    TRY_OUT(trial_init(&trial, source, config.seed, number, simd, NULL));
    status = print_trial(&trial, arguments_has(arguments, &option_packed), error);
out:
    trial_free(&trial);
    config_free(&config);
    return status;
}

const Command command_sample = {
    .name = "sample",
    .operands = "CONFIG",
    .summary = "Write one trial's sequence to standard output as 0/1 text, or as bytes.",
    .example = "simulate sample configs/tiny.json --trial 2\n"
               "simulate sample configs/tiny.json --packed >sequence.bin",
    .options = (const Option *const[]){&option_point, &option_trial, &option_seed, &option_packed,
                                       &option_simd, NULL},
    .least_operands = 1,
    .most_operands = 1,
    .run = run,
};
