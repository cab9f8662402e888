/* A chunker and a coder that use the parts of their interfaces that the registered ones need not.
 */
#ifndef TESTS_SUPPORT_UNREGISTERED_H
#define TESTS_SUPPORT_UNREGISTERED_H

#include "schemes/scheme.h"

/* It looks ahead, cuts again at the end of a sequence, and has no fast twin. */
extern const Chunker unregistered_chunker;

/* It only counts, and has a parameter. */
extern const Coder unregistered_coder;

#endif
