#include "sim/verify/report/report.h"
#include "sim/verify/report/wording.h"

static void print_after(const char *before, const char *text, FILE *stream) {
    if (text[0] != '\0') {
        fprintf(stream, "%s%s", before, text);
    }
}

static void print_row(const Row *row, FILE *stream) {
    Wording words = wording_row(row);
    fprintf(stream, "  %-12s", wording_outcome(row));
    print_after(" ", words.measured.text, stream);
    print_after(" ", words.interval.text, stream);
    print_after(" ", words.claimed.text, stream);
    print_after(", slack ", words.slack.text, stream);
    print_after(row->check.kind != CHECK_NONE ? " | " : " ", words.subject.text, stream);
    print_after(" | ", words.basis.text, stream);
    print_after(" | ", words.note.text, stream);
    fputc('\n', stream);
}

static void print_section(const Audit *audit, size_t first, size_t end, FILE *stream) {
    const Claim *claim = NULL;
    fprintf(stream, "== %s\n", audit->rows.data[first].section->title);
    for (size_t i = first; i < end; i++) {
        const Row *row = &audit->rows.data[i];
        if (row->outcome == VERDICT_NOT_APPLICABLE) {
            continue;
        }
        if (claim == NULL || row->claim != claim) {
            claim = row->claim;
            fprintf(stream, "%s: %s [%s]\n", claim->reference, claim->statement, claim->name);
        }
        print_row(row, stream);
    }
    for (size_t i = first; i < end; i++) {
        Text line = wording_inapplicable(audit, i);
        if (line.text[0] != '\0') {
            fprintf(stream, "%s\n", line.text);
        }
    }
    fputc('\n', stream);
}

static void print_findings(const Audit *audit, FILE *stream) {
    Weight weight = WEIGHT_COUNT;
    for (const Finding *const *next = findings; *next != NULL; next++) {
        const Finding *finding = *next;
        if (wording_evidence(audit, finding) == NULL) {
            continue;
        }
        if (finding->weight != weight) {
            fprintf(stream, "%s== %s\n", weight != WEIGHT_COUNT ? "\n" : "",
                    weight_names[finding->weight].heading);
            weight = finding->weight;
        }
        fprintf(stream, "%s [%s]\n  Effect: %s\n", finding->title, finding->name, finding->effect);
    }
    if (weight != WEIGHT_COUNT) {
        fputc('\n', stream);
    }
}

void report_print(const Audit *audit, FILE *stream) {
    for (size_t first = 0, end = 0; first < audit->rows.count; first = end) {
        end = wording_section_end(audit, first);
        print_section(audit, first, end, stream);
    }
    print_findings(audit, stream);
    fprintf(stream, "%s\n", wording_summary(audit).text);
}
