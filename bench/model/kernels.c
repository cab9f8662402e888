/* Times one inner loop, named by the argument, and prints its seconds. run.sh forms the
 * ratios. */
#include "model/source.h"
#include "schemes/chunkers/zero_runs.h"
#include "sim/base/process/machine.h"

#include <string.h>

/* The buffer is far larger than the caches, and is scanned in the stream encoder's portions. */
enum { BUFFER_WORDS = 1 << 26, PORTION_WORDS = 1 << 11, ANCHOR = 10 };

/* Each kernel returns something that it computed, so that no compiler can drop the work. */
typedef struct {
    const Trial *trial; /* of the running example */
    uint64_t *buffer, *copy;
} Bench;

/* The least that a trial can cost: the alphabet generated once and scanned for each of the two
 * theorems' anchors, with nothing recorded. */
static uint64_t floor_of_trial(const Bench *bench) {
    uint64_t found = 0;
#pragma omp parallel reduction(+ : found)
    {
        Bits symbol = {0};
#pragma omp for schedule(dynamic, 64)
        for (uint32_t i = 0; i < bench->trial->distinct; i++) {
            if (trial_symbol(bench->trial, i, &symbol) == STATUS_OK) {
                found += zero_runs_scan(symbol.words, (uint32_t)symbol.length, 9, simd_best());
                found += zero_runs_scan(symbol.words, (uint32_t)symbol.length, 10, simd_best());
            }
        }
        bits_free(&symbol);
    }
    return found;
}

static uint64_t generate_pages(const Bench *bench, Simd simd) {
    Trial trial = *bench->trial;
    Bits symbol = {0};
    uint64_t mixed = 0;
    trial.simd = simd;
    for (uint64_t i = 0, done = 0; done < BUFFER_WORDS; i++) {
        if (trial_symbol(&trial, (uint32_t)i, &symbol) != STATUS_OK) {
            break;
        }
        mixed ^= symbol.words[0];
        done += symbol.length / 64;
    }
    bits_free(&symbol);
    return mixed;
}

static uint64_t generate(const Bench *bench) {
    return generate_pages(bench, simd_best());
}

static uint64_t generate_portable(const Bench *bench) {
    return generate_pages(bench, SIMD_PORTABLE);
}

static uint64_t generate_philox(const Bench *bench) {
    uint64_t block[4], mixed = 0;
    for (uint64_t i = 0; i < BUFFER_WORDS / 4; i++) {
        random_block(bench->trial->key, RANDOM_OTHER, i, 0, 0, block);
        mixed ^= block[0];
    }
    return mixed;
}

static uint64_t scan(const Bench *bench) {
    ZeroRuns runs = {0};
    uint64_t found = 0;
    for (size_t at = 0; at < BUFFER_WORDS; at += PORTION_WORDS) {
        if (zero_runs_find(&runs, bench->buffer + at, 64 * PORTION_WORDS, ANCHOR, simd_best()) ==
            STATUS_OK) {
            found += runs.count;
        }
    }
    free(runs.data);
    return found;
}

static uint64_t copy(const Bench *bench) {
    memcpy(bench->copy, bench->buffer, BUFFER_WORDS * sizeof *bench->copy);
    return bench->copy[BUFFER_WORDS / 2];
}

static const struct {
    const char *name;
    uint64_t (*run)(const Bench *bench);
} kernels[] = {
    {"floor", floor_of_trial},
    {"generate", generate},
    {"generate-portable", generate_portable},
    {"generate-philox", generate_philox},
    {"scan", scan},
    {"memcpy", copy},
};

static double best_of_three(uint64_t (*run)(const Bench *), const Bench *bench) {
    double best = 0;
    for (int i = 0; i < 3; i++) {
        double started = machine_seconds();
        volatile uint64_t kept = run(bench);
        (void)kept;
        double seconds = machine_seconds() - started;
        best = i == 0 || seconds < best ? seconds : best;
    }
    return best;
}

int main(int argc, char **argv) {
    Source source = {100000, 1000000, .law = law_uniform(500000, 1500000)};
    Trial trial;
    Status status = trial_init(&trial, &source, 1, 0, simd_best(), NULL);
    Bench bench = {&trial, array_zeroed(BUFFER_WORDS + BITS_SLACK, sizeof(uint64_t)),
                   array_zeroed(BUFFER_WORDS, sizeof(uint64_t))};
    size_t chosen = 0;
    while (argc == 2 && chosen < COUNT_OF(kernels) && strcmp(kernels[chosen].name, argv[1]) != 0) {
        chosen++;
    }
    bool ready = status == STATUS_OK && bench.buffer != NULL && bench.copy != NULL && argc == 2 &&
                 chosen < COUNT_OF(kernels);
    if (ready) {
        for (uint64_t i = 0; i < BUFFER_WORDS / 4; i++) {
            random_block(trial.key, RANDOM_OTHER, i, 0, 0, bench.buffer + 4 * i);
        }
        printf("%.6f\n", best_of_three(kernels[chosen].run, &bench));
    } else {
        fputs("kernels: needs 1 GiB of memory and the name of a kernel\n", stderr);
    }
    free(bench.buffer);
    free(bench.copy);
    trial_free(&trial);
    return ready ? 0 : 1;
}
