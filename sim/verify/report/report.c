#include "sim/verify/report/report.h"

#include "sim/plot/gallery.h"
#include "sim/plot/pages/html.h"
#include "sim/verify/report/wording.h"

#include <string.h>

enum { FORMAT = 1, LONGEST_TITLE = 400 };

static void add_unless_empty(cJSON *object, const char *key, const char *text) {
    json_add_text(object, key, text[0] != '\0' ? text : NULL);
}

static void add_numbers(cJSON *claim, const Check *check) {
    const char *const relations[] = {
        [AT_MOST] = "at_most", [AT_LEAST] = "at_least", [EQUALS] = "equals"};
    json_add_text(claim, "relation", relations[check->relation]);
    if (check->kind == CHECK_TEXT) {
        json_add_text(claim, "found", check->note.text);
        json_add_text(claim, "expected", check->expected);
        return;
    }
    Interval interval = check_interval(check, INTERVAL_MISS);
    cJSON *measured = cJSON_AddObjectToObject(claim, "measured");
    json_add_number(measured, "value", interval.mean);
    json_add_number(measured, "low", interval.low);
    json_add_number(measured, "high", interval.high);
    json_add_number(claim, "claimed", check->claimed);
    if (check->two_sided) {
        json_add_number(claim, "more_than", check->more_than);
    }
    json_add_number(claim, "slack", check_slack(check));
    if (check->kind != CHECK_EXACT) {
        json_add_count(claim, "cases", check->cases);
    }
    if (check->kind == CHECK_EVERY) {
        json_add_count(claim, "counterexamples", check->hits);
    }
    cJSON *terms = check->terms[0].name != NULL ? cJSON_AddArrayToObject(claim, "terms") : NULL;
    for (size_t i = 0; i < CHECK_MOST_TERMS && check->terms[i].name != NULL; i++) {
        cJSON *term = json_add(terms, NULL, cJSON_CreateObject());
        json_add_text(term, "name", check->terms[i].name);
        json_add_number(term, "allowed", check->terms[i].allowed);
        json_add_number(term, "used", check->terms[i].used);
    }
}

static void add_row(cJSON *claims, const Row *row) {
    const char *const kinds[] = {
        [CHECK_NONE] = "none",  [CHECK_EXACT] = "exact",   [CHECK_EVERY] = "every",
        [CHECK_TEXT] = "text",  [CHECK_CHANCE] = "chance", [CHECK_MEAN] = "mean",
        [CHECK_RATIO] = "ratio"};
    const Scheme *scheme = row->setting.scheme;
    cJSON *claim = json_add(claims, NULL, cJSON_CreateObject());
    json_add_text(claim, "name", row->claim->name);
    json_add_text(claim, "section", row->section->title);
    json_add_text(claim, "reference", row->claim->reference);
    json_add_text(claim, "statement", row->claim->statement);
    add_unless_empty(claim, "source", row->source.text);
    json_add_text(claim, "scheme", scheme != NULL ? scheme->name : NULL);
    if (scheme != NULL) {
        json_add_count(claim, scheme_main(scheme)->name, setting_main(&row->setting));
    }
    json_add_text(claim, "verdict", audit_outcome_name(row->outcome));
    json_add_text(claim, "finding",
                  row->outcome == OUTCOME_FINDING ? row->claim->finding->name : NULL);
    json_add_text(claim, "kind", kinds[row->check.kind]);
    add_unless_empty(claim, "basis", row->check.basis.text);
    if (row->check.kind != CHECK_NONE) {
        add_numbers(claim, &row->check);
    }
    add_unless_empty(claim, "note", wording_row(row).note.text);
}

static void add_findings(cJSON *list, const Audit *audit) {
    for (const Finding *const *finding = findings; *finding != NULL; finding++) {
        const Row *evidence = wording_evidence(audit, *finding);
        if (evidence != NULL) {
            cJSON *entry = json_add(list, NULL, cJSON_CreateObject());
            json_add_text(entry, "name", (*finding)->name);
            json_add_text(entry, "weight", weight_names[(*finding)->weight].key);
            json_add_text(entry, "title", (*finding)->title);
            json_add_text(entry, "problem", (*finding)->problem);
            json_add_text(entry, "effect", (*finding)->effect);
            json_add_text(entry, "claim", evidence->claim->name);
        }
    }
}

static cJSON *report_json(const Audit *audit, const Config *config) {
    cJSON *root = cJSON_CreateObject();
    json_add_count(root, "format", FORMAT);
    json_add_text(root, "version", VERSION);
    json_add_count(root, "seed", audit->sampler.seed);
    cJSON_AddBoolToObject(root, "quick", audit->sampler.quick);
    json_add(root, "config", config != NULL ? config_to_json(config) : cJSON_CreateNull());
    json_add_number(root, "false_alarm", VERDICT_FALSE_ALARM);
    json_add_count(root, "sampled", audit->sampled);
    cJSON *counts = cJSON_AddObjectToObject(root, "counts");
    for (unsigned outcome = 0; outcome < OUTCOME_COUNT; outcome++) {
        json_add_count(counts, audit_outcome_name(outcome), audit->outcomes[outcome]);
    }
    add_findings(cJSON_AddArrayToObject(root, "findings"), audit);
    cJSON *claims = cJSON_AddArrayToObject(root, "claims");
    for (size_t i = 0; i < audit->rows.count; i++) {
        add_row(claims, &audit->rows.data[i]);
    }
    return root;
}

Status report_publish(const Audit *audit, const Config *config, const char *folder,
                      const char *command, Error *error) {
    Text title = text_format("Audit of the proofs");
    if (config != NULL) {
        const char *name = config->title != NULL ? config->title : config->path;
        text_append(&title, ": %s", strlen(name) <= LONGEST_TITLE ? name : text_excerpt(name).text);
    }
    cJSON *root = report_json(audit, config);
    Status status = json_write(root, folder, "verify.json", error);
    cJSON_Delete(root);
    TRY(status);
    Output page;
    TRY(output_open_in(&page, folder, AUDIT_PAGE, error));
    report_page(audit, title.text, page.stream);
    TRY(output_commit(&page, error));
    Gallery gallery = gallery_start(folder, 0, title.text, NULL, command);
    gallery_add_finding(&gallery, wording_summary(audit).text);
    gallery_link(&gallery, AUDIT_PAGE, "Every claim and its verdict");
    gallery_link(&gallery, "verify.json", "verify.json");
    TRY(gallery_finish(&gallery, STATUS_OK, error));
    size_t violated = audit->outcomes[VERDICT_VIOLATED];
    return violated == 0 ? STATUS_OK
                         : FAIL(error, STATUS_VIOLATED, "%zu check%s violated; see %s/verify.html",
                                violated, violated == 1 ? " is" : "s are", folder);
}
