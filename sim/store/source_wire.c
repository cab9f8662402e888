#include "sim/store/source_wire.h"

#include "model/sources/kind.h"

/* The numbers that are not in a table, at most. */
enum { FIXED_NUMBERS = 24 + SOURCE_MOST_VALUES };

typedef enum { WIRE_EVEN, WIRE_ZIPF, WIRE_TABLE } WirePopularity;

static WirePopularity popularity_type(const Popularity *popularity) {
    return popularity == NULL ? WIRE_EVEN : popularity->weights == NULL ? WIRE_ZIPF : WIRE_TABLE;
}

size_t source_wire_room(const Source *source) {
    const Edits *edits = source->edits;
    size_t entries = source->law.entry_count +
                     (edits != NULL ? edits->insert.entry_count + edits->cut.entry_count : 0);
    size_t weights = popularity_type(source->popularity) == WIRE_TABLE ? source->A : 0;
    return WIRE_MAX_COUNT * (FIXED_NUMBERS + 3 * entries + weights);
}

static void put_law(Bytes *bytes, const Law *law) {
    wire_put_count(bytes, law->shortest);
    wire_put_count(bytes, law->longest);
    wire_put_count(bytes, law->entry_count);
    for (size_t i = 0; i < law->entry_count; i++) {
        wire_put_count(bytes, law->entries[i].length);
        wire_put_real(bytes, law->entries[i].weight);
        wire_put_count(bytes, law->runs != NULL ? law->runs[i] : 0);
    }
}

/* A kind goes by its place in the registry. */
void source_wire_put(Bytes *bytes, const Source *source) {
    WirePopularity type = popularity_type(source->popularity);
    size_t kind = 0;
    while (source_kinds[kind] != source_kind(source)) {
        kind++;
    }
    const uint64_t numbers[] = {source->A, source->B, source->align, kind};
    for (size_t i = 0; i < COUNT_OF(numbers) + SOURCE_MOST_VALUES; i++) {
        wire_put_count(bytes,
                       i < COUNT_OF(numbers) ? numbers[i] : source->values[i - COUNT_OF(numbers)]);
    }
    put_law(bytes, &source->law);
    wire_put_count(bytes, type);
    if (type == WIRE_ZIPF) {
        wire_put_real(bytes, source->popularity->exponent);
    }
    for (uint64_t i = 0; type == WIRE_TABLE && i < source->A; i++) {
        wire_put_real(bytes, source->popularity->weights[i]);
    }
    wire_put_count(bytes, source->edits != NULL);
    if (source->edits != NULL) {
        wire_put_real(bytes, source->edits->flip);
        wire_put_real(bytes, source->edits->splice);
        put_law(bytes, &source->edits->insert);
        put_law(bytes, &source->edits->cut);
    }
}

static Status read_law(Wire *wire, uint32_t align, Law *law) {
    uint32_t shortest = (uint32_t)wire_count(wire), longest = (uint32_t)wire_count(wire), stray = 0;
    size_t count = wire_count(wire);
    if (count == 0) {
        *law = law_uniform(shortest, longest);
        return law_align(law, align, &stray) ? STATUS_OK : STATUS_FAILED;
    }
    LawEntry *entries = array_zeroed(count, sizeof *entries);
    uint32_t *runs = array_zeroed(count, sizeof *runs);
    Status status = STATUS_NO_MEMORY;
    if (entries != NULL && runs != NULL) {
        for (size_t i = 0; i < count; i++) {
            entries[i].length = (uint32_t)wire_count(wire);
            entries[i].weight = wire_real(wire);
            runs[i] = (uint32_t)wire_count(wire);
        }
        status = law_init_runs(law, entries, runs[0] != 0 ? runs : NULL, count, align);
    }
    free(entries);
    free(runs);
    return status;
}

static Popularity *read_weights(Wire *wire, uint64_t A) {
    double *weights = array_zeroed(A, sizeof *weights);
    for (uint64_t i = 0; weights != NULL && i < A; i++) {
        weights[i] = wire_real(wire);
    }
    Popularity *popularity = weights != NULL ? popularity_table(A, weights) : NULL;
    free(weights);
    return popularity;
}

static Status read_edits(Wire *wire, uint32_t align, Edits *edits) {
    edits->align = align;
    edits->flip = wire_real(wire);
    edits->splice = wire_real(wire);
    edits_prepare(edits);
    TRY(read_law(wire, align, &edits->insert));
    return read_law(wire, align, &edits->cut);
}

Status source_wire_read(Wire *wire, Source *source) {
    *source = (Source){.A = wire_count(wire)};
    source->B = wire_count(wire);
    source->align = (uint32_t)wire_count(wire);
    source->kind = source_kinds[wire_count(wire)];
    for (size_t i = 0; i < SOURCE_MOST_VALUES; i++) {
        source->values[i] = wire_count(wire);
    }
    uint32_t align = source->align != 0 ? source->align : 1;
    TRY(read_law(wire, align, &source->law));
    uint64_t type = wire_count(wire);
    if (type != WIRE_EVEN) {
        source->popularity = type == WIRE_ZIPF ? popularity_zipf(source->A, wire_real(wire))
                                               : read_weights(wire, source->A);
        if (source->popularity == NULL) {
            return STATUS_NO_MEMORY;
        }
    }
    if (wire_count(wire) == 0) {
        return STATUS_OK;
    }
    Edits *edits = calloc(1, sizeof *edits);
    source->edits = edits;
    return edits != NULL ? read_edits(wire, align, edits) : STATUS_NO_MEMORY;
}
