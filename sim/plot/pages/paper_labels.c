#include "sim/plot/pages/paper_labels.h"

#include "model/base/array.h"

#include <string.h>

/* Numbers are counted in the LaTeX source. */
static const PaperLabel labels[] = {
    {"eq:fixed_upper1", "Appendix A, equation 1", "the upper bound on fixed-length's rate"},
    {"eq:fixed_lower4", "Appendix A, equation 6", "the entropy of a new block"},
    {"eq:fixed_lower6", "Appendix A, equation 8", "the sharper lower bound on R* for one length"},
    {"eq:fixed_lower7", "Appendix A, equation 9", "the explicit lower bound on R* for one length"},
    {"eq:fixed2_upper1", "Appendix B, equation 10", "the upper bound on R* for two symbols"},
    {"eq:fixed2_lower1", "Appendix B, equation 11",
     "the lower bound on fixed-length's rate out of step"},
    {"eq:variable_upper3", "Appendix C, equation 14", "the split of the stored bits"},
    {"eq:variable_upper5", "Appendix C, equation 15", "the bound on pointers"},
    {"eq:variable_upper8", "Appendix C, equation 18", "the bound on the number of chunks"},
    {"eq:variable_upper9", "Appendix C, equation 19", "the bits of first occurrences"},
    {"eq:variable_upper11", "Appendix C, equation 20", "the bound on boundary chunks"},
    {"eq:variable_upper10", "Appendix C, equation 21", "the bound on the mean bits of pointers"},
    {"eq:variable_lower2", "Appendix C, equation 24", "the entropy lost with the blocks' ends"},
    {"eq:variable_lower3a", "Appendix C, equation 25", "the bound on the lengths' entropy"},
    {"eq:variable_lower3", "Appendix C, equation 26", "the chain rule over blocks"},
    {"eq:variable_lower6", "Appendix C, equation 29", "the entropy of a repeated block"},
    {"eq:variable_lower7", "Appendix C, equation 30", "the sharper lower bound on R*"},
    {"eq:variable_lower8", "Appendix C, equation 31", "the explicit lower bound on R*"},
    {"eq:variable1", "Appendix C, equation 32", "variable-length's excess"},
    {"eq:variable_upper11_alt", "Appendix D, equation 33",
     "the bound on boundary chunks for few symbols"},
    {"eq:variable_upper12_alt", "Appendix D, equation 34",
     "variable-length's excess for few symbols"},
    {"eq:duplicate1", "Appendix E, equation 36", "the upper bound on R* for duplicate boundaries"},
    {"eq:duplicate_mcond", "Appendix E, equation 37",
     "the condition on M against repeated strings"},
    {"eq:mult_mcond", "Appendix F, equation 39", "multi-chunk's condition on M"},
    {"eq:mult_upper1", "Appendix F, equation 40", "the upper bound on multi-chunk's rate"},
    {"eq:mult_upper2", "Appendix F, equation 41",
     "the split of boundary chunks into heads and tails"},
    {"eq:mult_upper3a", "Appendix F, equation 42", "the bound on a tail"},
    {"eq:mult_upper3b", "Appendix F, equation 43", "the bound on a head"},
    {"eq:mult_upper3c", "Appendix F, equation 44", "the bound on the number of boundary chunks"},
    {"eq:mult_upper3", "Appendix F, equation 45", "the cost of boundary chunks"},
    {"eq:mult_upper4", "Appendix F, equation 46", "the cost of duplicate interior chunks"},
    {"eq:mult_upper5", "Appendix F, equation 47", "multi-chunk's excess"},
    {"eq:mult_upper6a", "Appendix F, equation 48",
     "multi-chunk's simplified excess for large alphabets"},
    {"eq:mult_upper6b", "Appendix F, equation 49",
     "multi-chunk's simplified excess for small alphabets"},
    {"fig:sync", "Figure 1", ""},
    {"fig:anchors", "Figure 2", ""},
    {"fig:offset", "Figure 3", ""},
    {"fig:boundary", "Figure 4", ""},
    {"fig:duplicate", "Figure 5", ""},
    {"fig:boundary_mult", "Figure 6", ""},
};

const PaperLabel *paper_label_at(const char *text) {
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        size_t size = strlen(labels[i].label);
        if (strncmp(text, labels[i].label, size) == 0 &&
            strspn(text + size, "abcdefghijklmnopqrstuvwxyz0123456789_") == 0) {
            return &labels[i];
        }
    }
    return NULL;
}
