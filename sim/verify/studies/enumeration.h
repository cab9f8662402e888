/* The exact rate of a scheme on a tiny source. */
#ifndef SIM_VERIFY_STUDIES_ENUMERATION_H
#define SIM_VERIFY_STUDIES_ENUMERATION_H

#include "bounds/enumeration.h"
#include "schemes/scheme.h"

typedef struct {
    double rate;  /* the expected length of the code */
    double kraft; /* the sum over the sequences of 2^-length */
} ExactCode;

/* Encodes every sequence. */
Status enumeration_encode(const Enumeration *enumeration, const Setting *setting, ExactCode *code);

#endif
