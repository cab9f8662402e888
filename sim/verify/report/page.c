#include "sim/plot/pages/html.h"
#include "sim/verify/report/report.h"
#include "sim/verify/report/wording.h"

#include <inttypes.h>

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
            html_prose("<h2>", weight_names[weight].heading, "</h2>\n", stream);
        }
        fprintf(stream, "<h3 id=\"finding-%s\">", finding->name);
        html_prose("", finding->title, "</h3>\n", stream);
        html_prose("<p>", finding->problem, " ", stream);
        html_prose("<b>Effect:</b> ", finding->effect, "", stream);
        fprintf(stream, " <a href=\"#%s\">Evidence</a></p>\n", evidence->claim->name);
    }
}

static void write_row(const Row *row, FILE *stream) {
    const char *outcome = wording_outcome(row);
    Wording words = wording_row(row);
    fputs("<tr><td>", stream);
    html_prose("", words.subject.text, "", stream);
    html_prose("<small>", words.basis.text, "</small>", stream);
    html_prose("<em>", words.note.text, "</em>", stream);
    for (size_t i = 0; i < CHECK_MOST_TERMS && row->check.terms[i].name != NULL; i++) {
        html_prose("<small>", wording_term(&row->check.terms[i]).text, "</small>", stream);
    }
    fputs("<td>", stream);
    html_prose("", words.measured.text, "", stream);
    html_prose("<small>", words.interval.text, "</small>", stream);
    fputs("<td>", stream);
    html_prose("", words.claimed.text, "", stream);
    fputs("<td>", stream);
    html_prose("", words.slack.text, "", stream);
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
    html_prose("", audit->rows.data[first].section->title, "</h2>\n", stream);
    for (size_t i = first; i < end; i++) {
        const Row *row = &audit->rows.data[i];
        if (row->outcome == VERDICT_NOT_APPLICABLE) {
            continue;
        }
        if (claim == NULL) {
            fputs("<table class=\"claims\"><thead><tr><th>Measured on<th>Value [95% interval]"
                  "<th>Claimed<th>Slack<th>Verdict</tr></thead>\n",
                  stream);
        }
        if (claim == NULL || row->claim != claim) {
            claim = row->claim;
            fprintf(stream, "<tbody id=\"%s\"><tr><th colspan=\"5\">", claim->name);
            html_prose("", claim->statement, "", stream);
            html_prose("<small>", claim->reference, "", stream);
            quote_element(" &middot; <code>", claim->name, "</code></small></tr>\n", stream);
        }
        write_row(row, stream);
    }
    if (claim != NULL) {
        fputs("</table>\n", stream);
    }
    for (size_t i = first; i < end; i++) {
        html_prose("<p class=\"aside\">", wording_inapplicable(audit, i).text, "</p>\n", stream);
    }
}

void report_page(const Audit *audit, const char *title, FILE *stream) {
    html_start(title, stream);
    quote_element("<div id=\"found\">\n<h2>What was found</h2>\n<p>", wording_summary(audit).text,
                  "</p>\n</div>\n", stream);
    fputs("<p>The paper is " PAPER_HTML ". An equation is cited by its meaning, its appendix, its "
          "number and its label in the LaTeX source. ",
          stream);
    html_prose(
        "",
        "A sequence S is B blocks, each one of A random symbols of about E(L) bits; K is the "
        "number of distinct blocks. A scheme cuts S into C chunks, every D bits or at anchors of M "
        "zeros, and codes it in R bits on average, where the best code takes R*. Logarithms "
        "are base 2.",
        "</p>\n", stream);
    fprintf(stream,
            "<p>A sampled bound holds if its 95%% interval is on the right side, and a sampled "
            "equality if any error is shown to be below %g%%. The %zu sampled checks share a %g%% "
            "chance of a false violation. Seed %" PRIu64 ", version " VERSION
            "; the numbers are in <a href=\"verify.json\">verify.json</a>.</p>\n<nav>\n",
            100 * CHECK_MARGIN, audit->sampled, 100 * VERDICT_FALSE_ALARM, audit->sampler.seed);
    for (size_t i = 0; i < audit->rows.count; i = wording_section_end(audit, i)) {
        fprintf(stream, "<a href=\"#section-%zu\">", i);
        html_prose("", audit->rows.data[i].section->title, "</a>\n", stream);
    }
    fputs("</nav>\n", stream);
    write_findings(audit, stream);
    for (size_t first = 0, end = 0; first < audit->rows.count; first = end) {
        end = wording_section_end(audit, first);
        write_section(audit, first, end, stream);
    }
    html_end(stream);
}
