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
    ".holds{background:#d8f0dd}.inconclusive{background:#dde9fa}p.aside{color:#56616b}\n"
    ".false{background:#ffc2a8}.gap{background:#ffe3a3}.remark{background:#f4efdc}\n"
    ".violated{background:#b3261e;color:#fff}\n";

static void write_findings(const Audit *audit, FILE *stream) {
    Weight weight = WEIGHT_COUNT;
    for (const Finding *const *next = findings; *next != NULL; next++) {
        const Finding *finding = *next;
        const Row *evidence = wording_evidence(audit, finding);
        if (evidence == NULL) {
            continue;
        }
        if (finding->weight != weight) {
            weight = finding->weight;
            quote_element("<h2>", weight_names[weight].heading, "</h2>\n", stream);
        }
        fprintf(stream, "<h3 id=\"finding-%s\">", finding->name);
        quote_element("", finding->title, "</h3>\n", stream);
        quote_element("<p>", finding->problem, " ", stream);
        quote_element("<b>Effect:</b> ", finding->effect, "", stream);
        fprintf(stream, " <a href=\"#%s\">Evidence</a></p>\n", evidence->claim->name);
    }
}

static void write_row(const Row *row, FILE *stream) {
    const char *outcome = wording_outcome(row);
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
        fprintf(stream, "<td><a class=\"verdict %s\" href=\"#finding-%s\">%s</a></tr>\n", outcome,
                row->claim->finding->name, outcome);
    } else {
        fprintf(stream, "<td><span class=\"verdict %s\">%s</span></tr>\n", outcome, outcome);
    }
}

static void write_section(const Audit *audit, size_t first, size_t end, FILE *stream) {
    const Claim *claim = NULL;
    fprintf(stream, "<h2 id=\"section-%zu\">", first);
    quote_element("", audit->rows.data[first].section->title, "</h2>\n", stream);
    for (size_t i = first; i < end; i++) {
        const Row *row = &audit->rows.data[i];
        if (row->outcome == VERDICT_NOT_APPLICABLE) {
            continue;
        }
        if (claim == NULL) {
            fputs("<div class=\"wide\"><table><thead><tr><th>Measured on<th>Value [95% interval]"
                  "<th>Claimed<th>Slack<th>Verdict</tr></thead>\n",
                  stream);
        }
        if (claim == NULL || row->claim != claim) {
            claim = row->claim;
            fprintf(stream, "<tbody id=\"%s\"><tr><th colspan=\"5\">", claim->name);
            quote_element("<small>", claim->reference, "", stream);
            quote_element(" &middot; <code>", claim->name, "</code></small>", stream);
            quote_element("", claim->statement, "</tr>\n", stream);
        }
        write_row(row, stream);
    }
    if (claim != NULL) {
        fputs("</table></div>\n", stream);
    }
    for (size_t i = first; i < end; i++) {
        quote_element("<p class=\"aside\">", wording_inapplicable(audit, i).text, "</p>\n", stream);
    }
}

void report_page(const Audit *audit, const char *title, FILE *stream) {
    fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
          "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n",
          stream);
    quote_element("<title>", title, "</title>\n", stream);
    fprintf(stream, "<style>\n%s</style>\n", style);
    quote_element("<h1>", title, "</h1>\n", stream);
    quote_element("<p><b>", wording_summary(audit).text, "</b></p>\n", stream);
    fprintf(
        stream,
        "<p>The paper is U. Niesen, <i>An Information-Theoretic Analysis of Deduplication</i>, "
        "arXiv:1701.04451; eq:... are the labels in its LaTeX source. A sequence S is B blocks, "
        "each one of A random symbols of about E(L) bits; K is the number of distinct blocks. A "
        "scheme "
        "cuts S into C chunks, every D bits or at anchors of M zeros, and codes it in R bits on "
        "average, where the best code takes R*. Logarithms are base 2.</p>\n"
        "<p>A sampled bound holds if its 95%% interval is on the right side, and a sampled "
        "equality if any error is shown to be below %g%%. The %zu sampled checks share a %g%% "
        "chance of a false violation. Seed %" PRIu64 ", version " VERSION
        "; the numbers are in <a href=\"verify.json\">verify.json</a>.</p>\n<nav>\n",
        100 * CHECK_MARGIN, audit->sampled, 100 * VERDICT_FALSE_ALARM, audit->sampler.seed);
    for (size_t i = 0; i < audit->rows.count; i = wording_section_end(audit, i)) {
        fprintf(stream, "<a href=\"#section-%zu\">", i);
        quote_element("", audit->rows.data[i].section->title, "</a>\n", stream);
    }
    fputs("</nav>\n", stream);
    write_findings(audit, stream);
    for (size_t first = 0, end = 0; first < audit->rows.count; first = end) {
        end = wording_section_end(audit, first);
        write_section(audit, first, end, stream);
    }
    fputs("</html>\n", stream);
}
