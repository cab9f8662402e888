/* The values of --chunker and --coder: NAME or NAME:KEY=LIST,KEY=LIST, several with commas between,
 * as in "zeros:M=4,8:12,gear:M=6,max_chunk=8000". */
#ifndef SIM_CLI_PAIRS_H
#define SIM_CLI_PAIRS_H

#include "sim/config/config.h"

/* Adds a sweep for every chunker with every coder, named as in "gear+multi". */
Status pairs_add(Config *config, const char *typed_chunkers, const char *typed_coders,
                 Error *error);

#endif
