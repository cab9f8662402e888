#include "sim/base/terminal.h"
#include "sim/verify/report/report.h"
#include "sim/verify/report/wording.h"

static Text after(const char *before, Text text) {
    return text.text[0] != '\0' ? text_format("%s%s", before, text.text) : text;
}

static void print_row(const Row *row, FILE *stream) {
    Wording words = wording_row(row);
    terminal_line(stream, "  %-12s%s%s%s%s%s%s%s", wording_outcome(row),
                  after(" ", words.measured).text, after(" ", words.interval).text,
                  after(" ", words.claimed).text, after(", slack ", words.slack).text,
                  after(row->check.kind != CHECK_NONE ? " | " : " ", words.subject).text,
                  after(" | ", words.basis).text, after(" | ", words.note).text);
}

static void print_section(const Audit *audit, size_t first, size_t end, FILE *stream) {
    const Claim *claim = NULL;
    terminal_line(stream, "== %s", audit->rows.data[first].section->title);
    for (size_t i = first; i < end; i++) {
        const Row *row = &audit->rows.data[i];
        if (row->outcome == VERDICT_NOT_APPLICABLE) {
            continue;
        }
        if (claim == NULL || row->claim != claim) {
            claim = row->claim;
            terminal_line(stream, "%s: %s [%s]", claim->reference, claim->statement, claim->name);
        }
        print_row(row, stream);
    }
    for (size_t i = first; i < end; i++) {
        Text line = wording_inapplicable(audit, i);
        if (line.text[0] != '\0') {
            terminal_line(stream, "%s", line.text);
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
        terminal_line(stream, "%s [%s]", finding->title, finding->name);
        terminal_line(stream, "  Effect: %s", finding->effect);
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
    terminal_line(stream, "%s", wording_summary(audit).text);
}
