/* The options that choose schemes and their parameters. */
#ifndef SIM_CLI_SCHEME_OPTIONS_H
#define SIM_CLI_SCHEME_OPTIONS_H

#include "sim/cli/command.h"
#include "sim/config/config.h"

/* These override the schemes of a config. */
extern const Option option_schemes, option_chunkers, option_coders, option_anchors, option_lengths;
#define OPTIONS_OF_SWEEPS                                                                          \
    &option_schemes, &option_anchors, &option_lengths, &option_chunkers, &option_coders

/* These say how `variable` and `multi` cut files. */
extern const Option option_anchor, option_max_chunk;

/* These name one setting. */
extern const Option option_scheme, option_chunker, option_coder, option_M, option_D;
#define OPTIONS_OF_SETTING                                                                         \
    &option_scheme, &option_M, &option_D, &option_anchor, &option_max_chunk, &option_chunker,      \
        &option_coder

/* Applies OPTIONS_OF_SWEEPS. */
Status options_sweeps(const Arguments *arguments, Config *config, Error *error);

/* Overrides `cutting` with --anchor and --max-chunk. */
Status options_cutting(const Arguments *arguments, Cutting *cutting, Error *error);

/* Either --chunker and --coder, or --scheme with its -D or -M, on --anchor or else `anchor`. */
Status options_setting(const Arguments *arguments, Anchor anchor, Setting *setting, Error *error);

/* The same, for a command that writes or reads the code. */
Status options_coded_setting(const Arguments *arguments, Anchor anchor, Setting *setting,
                             Error *error);

#endif
