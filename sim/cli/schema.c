#include "sim/cli/schema.h"

#include "model/laws/family.h"
#include "model/sources/kind.h"
#include "sim/cli/help.h"
#include "sim/config/sources.h"
#include "sim/config/sweep.h"

#include <inttypes.h>
#include <string.h>

#define MARK "    \"generated\": {\"description\": \"The rest is written by `make schema`.\"},\n"
#define CLOSED_OBJECT "\"type\": \"object\", \"additionalProperties\": false"

static void put_description(const char *text, FILE *stream) {
    fputs("\"description\": \"", stream);
    for (; *text != '\0'; text++) {
        fprintf(stream, "%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
    }
    fputs("\", ", stream);
}

static void put_number(const Parameter *parameter, FILE *stream) {
    fprintf(stream,
            "{\"$ref\": \"#/$defs/%s\", \"minimum\": %" PRIu64 ", \"maximum\": %" PRIu64 "%s}",
            parameter->unit != UNIT_NONE          ? "measure"
            : parameter->most > UINT64_C(1) << 53 ? "pattern"
                                                  : "whole",
            parameter->least, parameter->most,
            parameter->unit == UNIT_WHOLE_BYTES ? ", \"multipleOf\": 8" : "");
}

/* The definition "OWNER.NAME": a number, a range, one of the rules, or a list of those. */
static void put_sweep(const char *owner, const Parameter *parameter, Rules rules, FILE *stream) {
    fprintf(stream, "    \"%s.%s\": {", owner, parameter->name);
    put_description(help_parameter(parameter).text, stream);
    fputs("\"anyOf\": [", stream);
    put_number(parameter, stream);
    fprintf(stream, ", {\"$ref\": \"#/$defs/%s\"}, ",
            parameter->least == 0 ? "range_from_0" : "range");
    for (Rule rule = rules.first; rule < rules.end; rule++) {
        fprintf(stream, "{\"const\": \"%s\"}, ", rule_names[rule]);
    }
    fprintf(stream,
            "{\"type\": \"array\", \"minItems\": 1, \"items\": {\"$ref\": \"#/$defs/%s.%s\", "
            "\"not\": {\"type\": \"array\"}}}]},\n",
            owner, parameter->name);
}

static void put_sweeps(const char *kind, const char *name, ParameterList parameters, FILE *stream) {
    for (size_t i = 0; i < parameters.count; i++) {
        put_sweep(text_format("%s.%s", kind, name).text, &parameters.data[i], scheme_rules(NULL),
                  stream);
    }
}

static void put_references(const char *kind, const char *name, ParameterList parameters,
                           FILE *stream) {
    for (size_t i = 0; i < parameters.count; i++) {
        fprintf(stream, ", \"%s\": {\"$ref\": \"#/$defs/%s.%s.%s\"}", parameters.data[i].name, kind,
                name, parameters.data[i].name);
    }
}

static void put_pair(const Chunker *chunker, const Coder *coder, FILE *stream) {
    const Scheme *scheme = scheme_of(chunker, coder);
    fprintf(stream,
            "      {" CLOSED_OBJECT ", \"required\": [\"chunker\"%s], \"properties\": "
            "{\"chunker\": {\"const\": \"%s\"}, \"coder\": {\"const\": \"%s\"}",
            coder == &coder_single ? "" : ", \"coder\"", chunker->name, coder->name);
    put_references(scheme != NULL ? "scheme" : "chunker",
                   scheme != NULL ? scheme->name : chunker->name, chunker->parameters, stream);
    put_references("coder", coder->name, coder->parameters, stream);
    Setting pair = setting_start(chunker, coder);
    if (setting_index(&pair, sweep_avg.name) == setting_count(&pair)) {
        put_references("chunker", "any", (ParameterList){&sweep_avg, 1}, stream);
    }
    fputs("}}", stream);
}

static void put_law(const LawFamily *family, FILE *stream) {
    ParameterList parameters = family->parameters;
    fputs("      {", stream);
    put_description(family->help, stream);
    fputs(CLOSED_OBJECT ", \"required\": [\"type\"", stream);
    for (size_t i = 0; i < parameters.count; i++) {
        if (parameter_is_required(&parameters.data[i])) {
            fprintf(stream, ", \"%s\"", parameters.data[i].name);
        }
    }
    fprintf(stream, "], \"properties\": {\"type\": {\"const\": \"%s\"}", family->name);
    put_references("law", family->name, parameters, stream);
    fputs("}}", stream);
}

static void put_source(FILE *stream) {
    put_sweep("source", &sources_A, scheme_rules(NULL), stream);
    put_sweep("source", &sources_B, scheme_rules(NULL), stream);
    put_sweep("source", &sources_align, scheme_rules(NULL), stream);
    for (const SourceKind *const *kind = source_kinds; *kind != NULL; kind++) {
        put_sweeps("source", (*kind)->name, (*kind)->parameters, stream);
    }
    fputs("    \"source\": {" CLOSED_OBJECT
          ", \"required\": [\"A\", \"B\", \"length\"], \"properties\": "
          "{\"A\": {\"$ref\": \"#/$defs/source.A\"}, \"B\": {\"$ref\": \"#/$defs/source.B\"}, "
          "\"length\": {\"$ref\": \"#/$defs/length\"}, \"align\": {\"$ref\": "
          "\"#/$defs/source.align\"}, "
          "\"popularity\": {\"$ref\": \"#/$defs/popularity\"}, \"edits\": {\"$ref\": "
          "\"#/$defs/edits\"}",
          stream);
    for (const SourceKind *const *kind = source_kinds; *kind != NULL; kind++) {
        put_references("source", (*kind)->name, (*kind)->parameters, stream);
    }
    fputs("}},\n", stream);
}

bool schema_update(const char *schema, FILE *stream) {
    const char *mark = strstr(schema, MARK);
    if (mark == NULL) {
        return false;
    }
    fprintf(stream, "%.*s" MARK, (int)(mark - schema), schema);
    put_source(stream);
    for (const Scheme *scheme = schemes; scheme < schemes + SCHEME_COUNT; scheme++) {
        put_sweep(text_format("scheme.%s", scheme->name).text, scheme_main(scheme),
                  scheme_rules(scheme), stream);
    }
    for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
        put_sweeps("chunker", (*chunker)->name, (*chunker)->parameters, stream);
    }
    put_sweep("chunker.any", &sweep_avg, scheme_rules(NULL), stream);
    for (const Coder *const *coder = coders; *coder != NULL; coder++) {
        put_sweeps("coder", (*coder)->name, (*coder)->parameters, stream);
    }
    for (const LawFamily *const *family = law_families; *family != NULL; family++) {
        put_sweeps("law", (*family)->name, (*family)->parameters, stream);
    }
    fputs("    \"pair\": {\"anyOf\": [\n", stream);
    for (const Chunker *const *chunker = chunkers; *chunker != NULL; chunker++) {
        for (const Coder *const *coder = coders; *coder != NULL; coder++) {
            put_pair(*chunker, *coder, stream);
            fputs(chunker[1] != NULL || coder[1] != NULL ? ",\n" : "\n", stream);
        }
    }
    fputs("    ]},\n    \"law\": {\"anyOf\": [\n", stream);
    for (const LawFamily *const *family = law_families; *family != NULL; family++) {
        put_law(*family, stream);
        fputs(family[1] != NULL ? ",\n" : "\n", stream);
    }
    fputs("    ]}\n  }\n}\n", stream);
    return true;
}
