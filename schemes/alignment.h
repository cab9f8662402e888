/* Whether a chunker can find its cuts again in the repeated blocks of a source. */
#ifndef SCHEMES_ALIGNMENT_H
#define SCHEMES_ALIGNMENT_H

#include "model/source.h"
#include "schemes/chunker.h"

/* True if the chunker cuts only at whole bytes, and a symbol can come back moved by a part of one.
 */
bool chunker_loses_step(const Chunker *chunker, const Source *source);

#endif
