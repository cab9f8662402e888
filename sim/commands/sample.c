#include "sim/base/process/machine.h"
#include "sim/cli/options.h"

#include <inttypes.h>

static const Option option_point = {"--point", "I", "The point, counting from 0.", false};
static const Option option_trial = {"--trial", "T", "The trial, counting from 0.", false};
static const Option option_packed = {
    "--packed", NULL,
    "Write bytes, the most significant bit first, with zeros to fill the last one.", false};

static const Option option_blocks = {
    "--blocks", NULL,
    "List the blocks as CSV instead: offset and length in bits, symbol, and edits.", false};

/* Returns the number of splices and flips, and if `print` says where they are. */
static uint64_t walk_edits(const Trial *trial, uint64_t b, bool print) {
    const Edits *edits = trial->source->edits;
    uint64_t count = 0;
    Splicer splicer;
    Skipper flips;
    if (edits == NULL) {
        return 0;
    }
    splicer_init(&splicer, edits, trial_block_key(trial, b), trial->lengths[trial->blocks[b]]);
    for (Splice splice; splicer_next(&splicer, &splice); count++) {
        if (print) {
            printf("%ss%u-%u+%u", count > 0 ? " " : "", splice.from, splice.to - splice.from,
                   splice.inserted);
        }
    }
    flips_init(&flips, edits, trial_block_key(trial, b), trial_block_length(trial, b));
    for (uint64_t place = 0; skipper_next(&flips, &place); count++) {
        if (print) {
            printf("%sf%" PRIu64, count > 0 ? " " : "", place);
        }
    }
    return count;
}

static void print_blocks(const Trial *trial) {
    uint64_t offset = 0;
    puts("offset,length,symbol,edits,places");
    for (uint64_t b = 0; b < trial->source->B && !ferror(stdout); b++) {
        printf("%" PRIu64 ",%" PRIu64 ",%u,%" PRIu64 ",", offset, trial_block_length(trial, b),
               trial->blocks[b], walk_edits(trial, b, false));
        (void)walk_edits(trial, b, true);
        putchar('\n');
        offset += trial_block_length(trial, b);
    }
}

static Status print_trial(const Trial *trial, bool packed, Error *error) {
    Status status = STATUS_OK;
    Bits block = {0}, scratch = {0};
    Packer packer;
    TRY_OUT(packer_init(&packer, (ByteSink){.stream = stdout, .name = "standard output"}, error));
    for (uint64_t b = 0; b < trial->source->B && !ferror(stdout); b++) {
        TRY_OUT(trial_block(trial, b, &block, &scratch));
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
    bits_free(&scratch);
    return status;
}

static Status run(const Arguments *arguments, Error *error) {
    Status status = STATUS_OK;
    Config config;
    Trial trial = {0};
    uint64_t point = 0, number = 0;
    Simd simd = SIMD_PORTABLE;
    if (arguments_has(arguments, &option_blocks) && arguments_has(arguments, &option_packed)) {
        return FAIL(error, STATUS_BAD_INPUT,
                    "--blocks: the list is text, so it does not go with --packed");
    }
    TRY_OUT(options_config(arguments, &config, error));
    TRY_OUT(config_require_sources(&config, error));
    TRY_OUT(arguments_count(arguments, &option_point, 0, config.sources.count - 1, &point, error));
    TRY_OUT(arguments_count(arguments, &option_trial, 0, UINT64_MAX, &number, error));
    TRY_OUT(options_simd(arguments, &simd, error));
    const Source *source = &config.sources.data[point];
    TRY_OUT(machine_require_memory(source_trial_memory(source), config.path, "", error));
    TRY_OUT(trial_init(&trial, source, config.seed, number, simd, NULL));
    if (arguments_has(arguments, &option_blocks)) {
        print_blocks(&trial);
    } else {
        status = print_trial(&trial, arguments_has(arguments, &option_packed), error);
    }
out:
    trial_free(&trial);
    config_free(&config);
    return status;
}

const Command command_sample = {
    .name = "sample",
    .operands = "[CONFIG]",
    .summary = "Write one trial's sequence to standard output as 0/1 text, or as bytes.",
    .example = "simulate sample configs/tiny.json --trial 2\n"
               "simulate sample configs/tiny.json --packed >sequence.bin\n"
               "simulate sample configs/tiny.json --blocks",
    .options =
        (const Option *const[]){OPTIONS_OF_SOURCE, &option_point, &option_trial, &option_seed,
                                &option_packed, &option_blocks, &option_simd, NULL},
    .most_operands = 1,
    .run = run,
};
