#include "sim/verify/report/report.h"
#include "sim/verify/report/wording.h"

#include <inttypes.h>

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1c2228;background:#fff;max-width:76rem;"
    "margin:2rem auto;padding:0 1rem}\n"
    "h2{margin-top:2.2rem}h3{font-size:1rem;margin:1rem 0 0}p{max-width:56rem;margin:.4rem 0}\n"
    "nav a{margin-right:1rem;white-space:nowrap}.wide{overflow-x:auto}\n"
    "table{border-collapse:collapse;width:100%;min-width:52rem;table-layout:fixed}\n"
    "th,td{text-align:left;vertical-align:top;padding:.25rem .6rem;overflow-wrap:anywhere}\n"
    "thead th{color:#56616b;font-size:.85rem}thead th:first-child{width:38%}\n"
    "thead th:last-child{width:7.5rem}td{font-variant-numeric:tabular-nums}\n"
    "tbody th{background:#f0f3f6;font-weight:500;border-top:1px solid #ccd4db}\n"
    "tbody tr+tr+tr td{border-top:1px solid #edf0f3}\n"
    "small{display:block;color:#56616b}tbody th small{float:right;margin-left:1rem}\n"
    "small.note{color:#1c2228;font-style:italic}\n"
    ".verdict{border-radius:.25rem;padding:.05rem .45rem;background:#e6e9ec;white-space:nowrap}\n"
    ".holds{background:#d8f0dd}.finding{background:#ffe3a3}.inconclusive{background:#dde9fa}\n"
    ".violated{background:#b3261e;color:#fff}\n";

static void write_findings(const Audit *audit, FILE *stream) {
    size_t next = 0;
    if (audit->outcomes[OUTCOME_FINDING] > 0) {
        fputs("<h2>Findings</h2>\n", stream);
    }
    for (const Finding *finding; (finding = wording_next_finding(audit, &next)) != NULL;) {
        fprintf(stream, "<h3 id=\"finding-%s\">", finding->name);
        quote_element("", finding->title, "</h3>\n", stream);
        quote_element("<p>", finding->problem, " ", stream);
        quote_element("<b>Effect:</b> ", finding->effect, "", stream);
        fprintf(stream, " <a href=\"#%s\">Evidence</a></p>\n",
                audit->rows.data[next - 1].claim->name);
    }
}

static void write_row(const Row *row, FILE *stream) {
    const char *outcome = audit_outcome_name(row->outcome);
    Wording words = wording_row(row);
    fputs("<tr><td>", stream);
    quote_html(words.subject.text, stream);
    quote_element("<small>", words.basis.text, "</small>", stream);
    quote_element("<small class=\"note\">", words.note.text, "</small>", stream);
    for (size_t i = 0; i < CHECK_MOST_TERMS && row->check.terms[i].name != NULL; i++) {
        quote_element("<small>", wording_term(&row->check.terms[i]).text, "</small>", stream);
    }
    fputs("<td>", stream);
    quote_html(words.measured.text, stream);
    quote_element("<small>", words.interval.text, "</small>", stream);
    fputs("<td>", stream);
    quote_html(words.claimed.text, stream);
    fputs("<td>", stream);
    quote_html(words.slack.text, stream);
    if (row->outcome == OUTCOME_FINDING) {
        fprintf(stream, "<td><a class=\"verdict finding\" href=\"#finding-%s\">finding</a></tr>\n",
                row->claim->finding->name);
    } else {
        fprintf(stream, "<td><span class=\"verdict %s\">%s</span></tr>\n", outcome, outcome);
    }
}

/* Writes the rows of one section from `first` on, and returns the index after them. */
static size_t write_section(const Audit *audit, size_t first, FILE *stream) {
    const Row *rows = audit->rows.data;
    size_t i = first;
    fprintf(stream, "<h2 id=\"section-%zu\">", first);
    quote_element("", rows[first].section->title, "</h2>\n", stream);
    fputs("<div class=\"wide\"><table><thead><tr><th>Measured on<th>Value [95% interval]<th>Claimed"
          "<th>Slack<th>Verdict</tr></thead>\n",
          stream);
    for (; i < audit->rows.count && rows[i].section == rows[first].section; i++) {
        if (i == first || rows[i].claim != rows[i - 1].claim) {
            fprintf(stream, "<tbody id=\"%s\"><tr><th colspan=\"5\">", rows[i].claim->name);
            quote_element("<small>", rows[i].claim->reference, "</small>", stream);
            quote_element("", rows[i].claim->statement, "</tr>\n", stream);
        }
        write_row(&rows[i], stream);
    }
    fputs("</table></div>\n", stream);
    return i;
}

void report_page(const Audit *audit, const char *title, FILE *stream) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
          stream);
    quote_element("<title>", title, "</title>\n", stream);
    fprintf(stream, "<style>\n%s</style>\n", style);
    quote_element("<h1>", title, "</h1>\n", stream);
    quote_element("<p><b>", wording_summary(audit).text, "</b></p>\n", stream);
    fprintf(stream,
            "<p>The paper is U. Niesen, <i>An Information-Theoretic Analysis of Deduplication</i>, "
            "arXiv:1701.04451; eq:... are the labels in its LaTeX source. K is the number of "
            "distinct blocks and C the number of chunks. Logarithms are base 2.</p>\n"
            "<p>A sampled bound holds if its 95%% interval is on the right side, and a sampled "
            "equality if any error is shown to be below %g%%. The %zu sampled checks share a %g%% "
            "chance of a false violation. Seed %" PRIu64 ", version " VERSION
            "; the numbers are in <a href=\"verify.json\">verify.json</a>.</p>\n<nav>\n",
            100 * CHECK_MARGIN, audit->sampled, 100 * VERDICT_FALSE_ALARM, audit->lab.seed);
    for (size_t i = 0; i < audit->rows.count; i++) {
        const Section *section = audit->rows.data[i].section;
        if (i == 0 || section != audit->rows.data[i - 1].section) {
            fprintf(stream, "<a href=\"#section-%zu\">", i);
            quote_element("", section->title, "</a>\n", stream);
        }
    }
    fputs("</nav>\n", stream);
    write_findings(audit, stream);
    for (size_t i = 0; i < audit->rows.count;) {
        i = write_section(audit, i, stream);
    }
    fputs("</html>\n", stream);
}
