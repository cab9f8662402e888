/* The speed of each byte chunker on one core, on data in the cache (docs/chunkers.md).
 * Usage: chunkers FILE. It cuts random bytes, and pieces from all over FILE, and prints a line of
 * DATA CHUNKER PATH GB/s for each. Every path must give the cuts of the plain one. */
#include "model/packing.h"
#include "model/random.h"
#include "schemes/scheme.h"

#include <math.h>
#include <string.h>
#include <time.h>

/* A piece fits in the second-level cache. There are many, so that no branch is learnt by heart. */
enum { PIECE_BYTES = 1 << 18, PIECES = 32, AIM_BITS = 8 * 8192 };

/* Each round times everything, so that a spell of disturbance spoils no figure alone. */
enum { ROUNDS = 20 };

/* The plain path, and then the tuned one at each level. */
enum { PLAIN = -1, PATHS = SIMD_AVX512 + 2 };

/* One chunker on one kind of data. */
typedef struct {
    const char *data;
    const Bits *pieces;
    Setting setting;
    double least[PATHS][PIECES]; /* seconds */
} Case;

static void check(bool condition, const char *otherwise) {
    if (!condition) {
        fprintf(stderr, "chunkers: %s\n", otherwise);
        exit(1);
    }
}

static double seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static double time_path(const Setting *setting, const Bits *piece, int path, Numbers *cuts) {
    double before = seconds();
    if (path == PLAIN) {
        check(setting_chunk(setting, piece, cuts) == STATUS_OK, "out of memory");
    } else {
        check(setting_chunk_fast(setting, piece, (Simd)path, cuts) == STATUS_OK, "out of memory");
    }
    return seconds() - before;
}

/* The paths take turns on each piece, which the plain one brings into the cache. */
static void time_case(Case *timed, bool is_first_round) {
    Numbers plain = {0}, tuned = {0};
    for (int piece = 0; piece < PIECES; piece++) {
        for (int path = PLAIN; path <= (int)simd_best(); path++) {
            Numbers *cuts = path == PLAIN ? &plain : &tuned;
            double *least = &timed->least[path - PLAIN][piece];
            double taken = time_path(&timed->setting, &timed->pieces[piece], path, cuts);
            *least = is_first_round ? taken : fmin(*least, taken);
            check(cuts->count == plain.count && plain.data != NULL && cuts->data != NULL &&
                      memcmp(cuts->data, plain.data, plain.count * sizeof *plain.data) == 0,
                  "a tuned path cuts elsewhere than the plain one");
        }
    }
    free(plain.data);
    free(tuned.data);
}

static void print_case(const Case *timed) {
    for (int path = PLAIN; path <= (int)simd_best(); path++) {
        double total = 0;
        for (int piece = 0; piece < PIECES; piece++) {
            total += timed->least[path - PLAIN][piece];
        }
        printf("%s %s %s %.4g\n", timed->data, timed->setting.chunker->name,
               path == PLAIN ? "plain" : simd_name((Simd)path),
               1e-9 * PIECES * PIECE_BYTES / total);
    }
}

/* From `file`, or random if that is NULL. */
static void fill_pieces(Bits *pieces, FILE *file) {
    Random random;
    random_init(&random, (RandomKey){{1, 0}}, RANDOM_OTHER);
    off_t spacing = file != NULL ? ftello(file) / PIECES : 0;
    for (int i = 0; i < PIECES; i++) {
        check(bits_reserve(&pieces[i], UINT64_C(8) * PIECE_BYTES) == STATUS_OK, "out of memory");
        for (size_t word = 0; word < PIECE_BYTES / 8; word++) {
            pieces[i].words[word] = random_next(&random);
        }
        check(file == NULL || (fseeko(file, i * spacing, SEEK_SET) == 0 &&
                               fread(pieces[i].words, PIECE_BYTES, 1, file) == 1),
              "the file is too short");
        packing_adopt(&pieces[i], PIECE_BYTES);
    }
}

int main(int argc, char **argv) {
    static const char *const names[] = {"fastcdc", "repmax", "rabin", "buzhash", "ae", "ram"};
    static Bits pieces[2][PIECES];
    static Case cases[2 * COUNT_OF(names)];
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    check(file != NULL && fseeko(file, 0, SEEK_END) == 0, "give a file that can be read");
    fill_pieces(pieces[0], NULL);
    fill_pieces(pieces[1], file);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Chunker *chunker = chunker_find(names[i % COUNT_OF(names)]);
        size_t kind = i / COUNT_OF(names);
        cases[i] = (Case){.data = kind == 0 ? "random" : "headers",
                          .pieces = pieces[kind],
                          .setting = setting_start(chunker, &coder_single)};
        cases[i].setting.values[0] = chunker_main_for_length(chunker, AIM_BITS);
        check(setting_complete(&cases[i].setting, &(Error){""}) == STATUS_OK, "no such setting");
    }
    for (size_t turn = 0; turn < ROUNDS * COUNT_OF(cases); turn++) {
        time_case(&cases[turn % COUNT_OF(cases)], turn < COUNT_OF(cases));
    }
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        print_case(&cases[i]);
    }
    return fclose(file);
}
