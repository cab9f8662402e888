#include "sim/verify/claims/findings.h"

#include <stddef.h>

const WeightNames weight_names[WEIGHT_COUNT] = {
    [WEIGHT_FALSE] = {"false_as_printed", "false", "False as printed",
                      "bound that is false as printed", "bounds that are false as printed"},
    [WEIGHT_GAP] = {"gap", "gap", "Gap in a proof", "gap in a proof", "gaps in proofs"},
    [WEIGHT_REMARK] = {"remark", "remark", "Remarks", "remark", "remarks"},
};

const Finding finding_sequence_ends = {
    .name = "sequence_ends",
    .weight = WEIGHT_FALSE,
    .title = "Appendix D leaves out the two ends of the sequence",
    .problem = "It counts a tail and a head for each of the A^2 pairs of symbols. The first "
               "block's head and the last block's tail belong to no pair, so "
               "eq:variable_upper11_alt can fail.",
    .effect = "It is right with A^2 + 1 in place of A^2, which changes no order of growth."};

const Finding finding_unshared_head = {
    .name = "unshared_head",
    .weight = WEIGHT_GAP,
    .title = "Appendix F's head is not always a cut that every context makes",
    .problem = "An anchor can end inside the string u of u10^M, whether it begins in the previous "
               "block or in this one. After a cut there, the head ends too soon to be the next "
               "cut, so boundary chunks reach beyond the head and tail that eq:mult_upper2 counts.",
    .effect = "None found. The true head is a little longer, and as measured it stays within the "
              "same 2^(M+2)."};

const Finding finding_spanning_chunks = {
    .name = "spanning_chunks",
    .weight = WEIGHT_REMARK,
    .title = "Appendix E's boundary chunks are pieces of chunks when 2^M is far above L",
    .problem = "It gives each pair of symbols a boundary chunk of its own, cut short at L bits. "
               "With so few anchors one chunk spans many blocks, so there are fewer chunks than "
               "the B/256 that we derive from its constants. The paper states only the order.",
    .effect = "None. The proof needs only the number of bits stored, and that bound holds."};

const Finding finding_two_readings = {
    .name = "two_readings",
    .weight = WEIGHT_REMARK,
    .title = "Appendix C's interior chunks fit in their block if equal ones count once",
    .problem = "A chunk is interior if its bits appear as a chunk in every context. One that runs "
               "past the block's end and equals an interior chunk meets that definition, and the "
               "interior chunks can then be longer than the block.",
    .effect = "None. Only the first of equal chunks is stored, so eq:variable_upper3 stands."};

const Finding finding_third_chunk = {
    .name = "third_chunk",
    .weight = WEIGHT_REMARK,
    .title = "Appendix C's list of boundary chunks omits a case",
    .problem = "It names the blocks that start with M + 1 to 2M - 1 zeros as having a third "
               "boundary chunk. One that starts with exactly M zeros can have a third too.",
    .effect = "None. There are still at most three."};

const Finding finding_denominators = {
    .name = "denominators",
    .weight = WEIGHT_REMARK,
    .title = "The figures 1.6 and 1.05 seem to use different denominators",
    .problem = "The paper names no denominator for either. The reading that reproduces both "
               "divides the first excess by eq:variable_lower8 and the second by the sharper "
               "eq:variable_lower7.",
    .effect = "None. Both are valid bounds; on this reading they are not like for like."};

static const Finding finding_complement = {
    .name = "complement",
    .weight = WEIGHT_REMARK,
    .title = "A typo in Appendix F",
    .problem = "Just before the bound 12 B E(L) it says \"on the complement of E\", where it means "
               "\"on E\".",
    .effect = "None. The bound is derived and used on E.",
    .claim = "worst_case_cost"};

static const Finding finding_anchor_per_byte = {
    .name = "anchor_per_byte",
    .weight = WEIGHT_REMARK,
    .title = "Example 2's anchors of 12 to 16 bits are tried once a byte",
    .problem = "That is the reading under which they give chunks of 4 to 64 KB. The paper's own "
               "scheme tries its anchor at every bit, and needs M = 14 to 18 for those lengths.",
    .effect = "None. The example describes another system, and no result uses it.",
    .claim = "anchor_for_4_kb"};

const Finding *const findings[] = {
    &finding_sequence_ends, &finding_unshared_head,   &finding_spanning_chunks,
    &finding_two_readings,  &finding_third_chunk,     &finding_denominators,
    &finding_complement,    &finding_anchor_per_byte, NULL};
