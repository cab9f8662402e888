/* The output of `chunk FILE` (docs/chunkers.md). */
#ifndef SIM_FILES_CHUNK_LIST_H
#define SIM_FILES_CHUNK_LIST_H

#include "schemes/setting.h"
#include "sim/files/inputs.h"

/* Prints a line for each chunk of one input on standard output: its offset and length in bytes,
 * and its 128-bit XXH3. */
Status chunk_list_print(const Setting *setting, const Inputs *inputs, Simd simd, Error *error);

#endif
