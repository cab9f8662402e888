/* What a run found (docs/results.md): a function of the config, the seed and the version alone.
 * Tables and plots read nothing else. A number that has no value is NAN, and is never infinite. */
#ifndef SIM_RESULTS_RESULTS_H
#define SIM_RESULTS_RESULTS_H

#include "bounds/entropy.h"
#include "bounds/theorems.h"
#include "schemes/tally.h"
#include "sim/analysis/stopping.h"
#include "sim/config/config.h"
#include "sim/config/setting_words.h"

enum { RESULTS_FORMAT = 1, RESULTS_OCTAVES = 64 };

/* The check that a ratio is at least 1. Every other check is that of an upper bound. */
#define CHECK_OPTIMUM "optimum"

/* In place of a Rule: the config gave the setting as a number. */
#define CHOSEN_LISTED RULE_COUNT

#define NO_INTERVAL ((Interval){.mean = NAN, .low = NAN, .high = NAN})

/* What the bits of a code are spent on. */
typedef enum {
    PART_HEADER,
    PART_FLAGS,
    PART_NEW_CHUNKS,
    PART_POINTERS,
    PART_RUN_LENGTHS,
    PART_COUNT
} CodePart;

/* What the points of a curve differ in. */
typedef enum {
    AXIS_B,
    AXIS_A,
    AXIS_LENGTH,
    AXIS_FLIP,
    AXIS_SPLICE,
    AXIS_EXPONENT,
    AXIS_COUNT
} Axis;

extern const char *const part_names[PART_COUNT];
extern const char *const ending_names[ENDING_COUNT];
extern const char *const axis_names[AXIS_COUNT];

/* A key of the config's `schemes`. */
typedef struct {
    char name[SWEEP_MAX_NAME + 1]; /* one of the paper's, or the user's label: any text */
    const Scheme *paper;           /* the scheme of that name, or NULL for a label */
    /* The parameters, the main one apart, that take several values. Settings that agree in them lie
     * on one curve against the main one. */
    unsigned varied;
    const char *prediction; /* text to show beside its slopes, or "" */
} ResultScheme;

typedef struct {
    const char *name;
    Verdict verdict;
    double bound;
    const char *why; /* "" if the verdict needs no reason */
} BoundCheck;

/* The search that chose the best M. */
typedef struct {
    uint64_t first_trial, trials;
    uint64_t first_value;
    ARRAY(double) rates; /* of first_value and those after it; none if there was no search */
    Numbers ties;        /* the values that cannot be told from the best */
    bool smaller_out_of_reach;
} ResultSearch;

/* The alphabets with least..most costly symbols. */
typedef struct {
    uint64_t least, most;
    double chance, rate;
} ResultStratum;

/* The trials of a row's estimate, if they are not those of its `bits`. */
typedef struct {
    Hazard hazard;
    uint64_t trials; /* in each stratum */
    ARRAY(ResultStratum) list;
} ResultStrata;

/* What a setting is predicted to cost, in bits. */
typedef struct {
    double rate, ratio;
    double parts[PART_COUNT];
    bool reliable;
} ResultPrediction;

#define NO_PREDICTION ((ResultPrediction){NAN, NAN, {NAN, NAN, NAN, NAN, NAN}, false})

/* One setting at one point. Sizes are means over the trials, in bits. */
typedef struct {
    const ResultScheme *scheme;
    Setting setting;
    unsigned chosen_as; /* a bit for each Rule that chose it, and one for CHOSEN_LISTED */
    Numbers bits;       /* the length of each trial's code */
    Interval rate;
    double parts[PART_COUNT];
    double chunks, dictionary;
    double mean_chunk; /* of a source, only if some setting of the point is not the paper's */
    /* Of a source: */
    ResultSearch search;
    ResultStrata strata;
    Interval ratio;
    Bracket ratio_limit;    /* what is unknown about R* leaves this much of the interval */
    Text why_none;          /* empty unless the intervals are missing */
    uint64_t trials_needed; /* to have them */
    double restored, excess_bound;
    ARRAY(BoundCheck) checks;
    ResultPrediction predicted;
    /* Of files: */
    double share;             /* of the input's size */
    uint64_t container_bytes; /* 0 if the coder only counts */
    uint64_t longest_chunk;
    uint64_t histogram[RESULTS_OCTAVES]; /* chunks of 2^i to 2^(i+1) - 1 bits */
} ResultRow;

typedef ARRAY(double) Ratios;

/* One input: a source, or all the files. */
typedef struct {
    cJSON *source; /* owned; passed on to results.json as it is */
    Text label;
    ARRAY(ResultRow) rows;
    /* Of a source: */
    double A, B, mean_length;
    double align, flip, splice; /* 1, 0 and 0 for the paper's source */
    double exponent;            /* of Zipf's law: 0 for equal popularity, NAN for a table */
    bool varied;                /* it has align, popularity or edits */
    const char *law;            /* the type of its lengths; "" if they are constant */
    uint64_t trials;
    Ending ending;
    Bracket entropy, optimum;
    Interval entropy_estimate;
    uint64_t theorem_M[SCHEME_COUNT], optimized_M[SCHEME_COUNT]; /* 0 for a scheme that has none */
    /* For a sweep of M: the predicted ratios from M = 1 on, NAN where they are not reliable. */
    Ratios predicted_by_M[SCHEME_COUNT];
    /* Of files: */
    double input_bits;
} ResultPoint;

typedef enum { SERIES_OF_RULE, SERIES_OF_SETTING, SERIES_OF_LOWEST_RATIO } SeriesKind;

/* One curve of a scheme under one way of choosing the main parameter, followed from point to point.
 */
typedef struct {
    const ResultScheme *scheme;
    SeriesKind kind;
    Rule rule;       /* for SERIES_OF_RULE */
    Setting setting; /* only its varied values count and, for SERIES_OF_SETTING, its main one */
} Series;

/* The slopes of log R/R*, and of log(R/R* - 1), against the logarithm of an axis. */
typedef struct {
    Axis against;
    Text points; /* what they have in common */
    Series series;
    Interval slope, upper_half_slope, overhead_slope;
} ResultFit;

/* The predicted best M of a source, and the ratio there, or NAN if that is not reliable. */
typedef struct {
    const Scheme *scheme;
    double A, B, mean_length;
    double M, ratio;
} MapCell;

/* All zero is empty. Texts are static, or lie in `config` or `document`. Rows point to the schemes,
 * so it must not be moved. */
typedef struct {
    cJSON *config;   /* owned; passed on to results.json as it is */
    cJSON *document; /* owned: the rest of the file that was read, or NULL */
    const char *version;
    const char *title, *description, *anchor; /* "" if not given */
    bool of_files; /* they have one point with one trial, and no entropy */
    bool measured; /* false for the formulas alone */
    bool partial;
    /* The paper's three by SchemeId, whether they have rows or not, and then the labels. */
    ResultScheme schemes[SCHEME_COUNT + CONFIG_MAX_SCHEMES];
    size_t scheme_count;
    ARRAY(ResultPoint) points;
    ARRAY(ResultFit) fits;
    PlotChoice plot;
    ARRAY(MapCell) map; /* for PLOT_MAP */
} Results;

/* Starts results with no point. It takes over `config`, which is as config_to_json gives it. */
void results_init(Results *results, cJSON *config);

/* By name, or NULL. */
const ResultScheme *results_scheme(const Results *results, const char *name);

/* A point with no row. It takes over `source`, which is its key of that name in results.json. */
ResultPoint result_point_make(cJSON *source, const char *label);

/* A row with nothing measured. */
ResultRow result_row_make(const ResultScheme *scheme, Setting setting);

void result_row_free(const ResultRow *row);

/* Sets the bits and the means that come straight from count >= 1 tallies. */
Status row_set_tallies(ResultRow *row, const Tally *tallies, size_t count);

/* Replaces those means with the ones of a stratified estimate, and records its strata. */
Status row_set_strata(ResultRow *row, const Evidence *evidence);

/* Writes FOLDER/results.json. */
Status results_write(const Results *results, const char *folder, Error *error);

/* Reads a results.json of any release. Call results_free whatever the status. */
Status results_read(Results *results, const char *path, Error *error);

/* The same from a parsed file, which it takes over; `path` only names it. */
Status results_from_json(Results *results, cJSON *document, const char *path, Error *error);

void results_free(Results *results);

/* How many checks have the verdict `violated`. */
size_t results_violations(const Results *results);

static inline bool row_chosen_as(const ResultRow *row, Rule rule) {
    return row->chosen_as >> rule & 1;
}

static inline const char *chosen_as_name(Rule rule) {
    return rule == CHOSEN_LISTED ? "listed" : rule_names[rule];
}

/* The value of the row's main parameter, such as D or M. */
static inline double row_parameter(const ResultRow *row) {
    return (double)setting_main(&row->setting);
}

/* The value of the bound with that name. */
double row_bound(const ResultRow *row, const char *name);

/* The check against `fine`, the paper's tightest bound. If that has no value, the check against
 * the tightest of the other forms that has one. */
const BoundCheck *row_headline(const ResultRow *row);

/* The verdict of the headline check, unless any check is violated. */
Verdict row_verdict(const ResultRow *row);

#endif
