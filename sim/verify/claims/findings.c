#include "sim/verify/claims/findings.h"

const Finding finding_denominators = {
    "denominators", "The figures 1.6 and 1.05 use different denominators",
    "The first divides the excess by eq:variable_lower8 and the second by the sharper "
    "eq:variable_lower7, though the text credits both to optimizing M.",
    "Both are valid bounds, but they cannot be compared with each other."};

const Finding finding_two_readings = {
    "two_readings", "No one meaning of \"interior chunk\" fits all of Appendix C",
    "If a chunk is interior when every context gives one with the same bits, a block's interior "
    "chunks can be longer than the block. If it must also be in the same place, a block can have "
    "more than three boundary chunks.",
    "None. Only new chunks are paid for, and the later bounds count bits, not chunks."};

const Finding finding_third_chunk = {
    "third_chunk", "Appendix C's list of boundary chunks leaves out a case",
    "A block that starts with exactly M zeros can have a third boundary chunk too.",
    "None. There are still at most three."};

const Finding finding_sequence_ends = {
    "sequence_ends", "Appendix D leaves out the two ends of the sequence",
    "It counts a tail and a head for each of the A^2 pairs of symbols. The first block's head and "
    "the last block's tail belong to no pair, so eq:variable_upper11_alt can fail.",
    "It is right with A^2 + 1 in place of A^2, which changes no order of growth."};

const Finding finding_spanning_chunks = {
    "spanning_chunks", "Appendix E counts chunks that do not exist when 2^M is far above L",
    "It gives each pair of symbols a boundary chunk of its own, cut short at L bits. With so few "
    "anchors one chunk spans many blocks, and the sequence has fewer chunks than that count.",
    "None. The proof needs only the number of bits stored, and that bound holds."};

const Finding finding_unshared_head = {
    "unshared_head", "Appendix F's head is not always a cut that every context makes",
    "An anchor can end inside the string u of u10^M. A cut there puts the head's end within the "
    "shortest chunk, so boundary chunks reach beyond the head and tail that eq:mult_upper2 counts.",
    "None found. The true head is a little longer, and it is measured against the same 2^(M+2)."};
