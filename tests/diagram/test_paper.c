/* Each of the paper's diagrams must show what the paper's text says of it. */
#include "sim/diagram/chain.h"
#include "sim/diagram/paper.h"
#include "tests/support/support.h"

static Diagram build(PaperDiagram which, size_t panels) {
    Diagram diagram;
    Error error;
    assert_ok(paper_diagram(which, &diagram, &error));
    require(diagram.panel_count == panels);
    return diagram;
}

static Text bits_text(const Strip *strip, uint64_t start, uint64_t end) {
    Text text = {""};
    for (uint64_t at = start; at < end; at++) {
        text_append(&text, "%u", bits_get(strip->bits.words, at));
    }
    return text;
}

static Text block_text(const Strip *strip, size_t block) {
    return bits_text(strip, strip_block_start(strip, block), strip->block_ends.data[block]);
}

/* The chunks that start in a block: [boundary], interior and (interior by content). */
static Text chunks_text(const Strip *strip, size_t block) {
    Text text = {""};
    for (size_t c = 0; c < strip->chunks.count; c++) {
        StripChunk chunk = strip->chunks.data[c];
        Text bits = bits_text(strip, chunk.start, chunk.end);
        if (chunk.block == block) {
            text_append(&text,
                        chunk.kind == CHUNK_BOUNDARY   ? "[%s]"
                        : chunk.kind == CHUNK_INTERIOR ? " %s "
                                                       : "(%s)",
                        bits.text);
        }
    }
    return text;
}

static StripChunk chunk_at(const Strip *strip, uint64_t position) {
    size_t c = 0;
    while (strip->chunks.data[c].end <= position) {
        c++;
    }
    return strip->chunks.data[c];
}

static void sync_shifts_the_cuts_by_a_bit_for_each_longer_block(void **state) {
    (void)state;
    Diagram diagram = build(PAPER_SYNC, 2);
    for (size_t p = 0; p < 2; p++) {
        const Strip *strip = &diagram.panels[p].strip;
        uint64_t L = setting_main(&strip->setting), longer = 0;
        for (size_t b = 0; b < strip->block_ends.count; b++) {
            size_t length = strlen(block_text(strip, b).text);
            assert_true(length == L || length == L + 1);
            longer += length - L;
            assert_int_equal(strip->chunks.data[b].offset, longer);
        }
        assert_int_equal(longer, p == 0 ? 0 : L - 1);
    }
    assert_int_equal(strip_distinct(&diagram.panels[0].strip), 2);
    assert_true(strip_distinct(&diagram.panels[1].strip) >
                setting_main(&diagram.panels[1].strip.setting));
    diagram_free(&diagram);
}

static void anchors_has_the_chunks_and_labels_of_the_example(void **state) {
    (void)state;
    Diagram diagram = build(PAPER_ANCHORS, 1);
    const char *const expected[] = {"[100] 1101100 [01011100]", "[100]", "[100][11]"};
    for (size_t b = 0; b < COUNT_OF(expected); b++) {
        Text chunks = chunks_text(&diagram.panels[0].strip, b);
        assert_string_equal(chunks.text, expected[b]);
    }
    diagram_free(&diagram);
}

static void the_offset_walks_once_round_the_chain(void **state) {
    (void)state;
    Diagram diagram = build(PAPER_OFFSET, 1);
    const Strip *strip = &diagram.panels[0].strip;
    Chain chain;
    Error error;
    assert_ok(chain_measure(&chain, PAPER_OFFSET_L, &error));
    size_t stays = 0, moves = 0;
    for (uint64_t c = 0, offset = 0; c < strip->chunks.count && strip->chunks.data[c].whole; c++) {
        uint64_t next = strip->chunks.data[c].offset;
        require(next <= PAPER_OFFSET_L && chain.chance[offset][next] > 0);
        stays += next == offset;
        moves += next != offset;
        offset = next;
    }
    assert_true(stays > 0 && moves > PAPER_OFFSET_L);
    diagram_free(&diagram);
}

static void the_chain_stays_or_moves_right_with_equal_chances(void **state) {
    (void)state;
    for (size_t L = 2; L <= CHAIN_MOST_L; L++) {
        Chain chain;
        Error error;
        assert_ok(chain_measure(&chain, L, &error));
        for (size_t from = 0; from <= L; from++) {
            for (size_t to = 0; to <= L; to++) {
                double expected = from == L ? to == 0 : 0.5 * (to == from || to == from + 1);
                assert_near(chain.chance[from][to], expected, 0);
            }
        }
    }
}

static void boundary_has_the_five_cases(void **state) {
    (void)state;
    const struct {
        uint64_t leading_zeros;
        bool anchor_at_seam;
        const char *chunks;
    } cases[] = {
        {0, false, " 10100 [110100]"},           {1, true, "[1100] 10100 [110100]"},
        {0, true, "[1100] 10100 [110100]"},      {3, true, "[00][1100] 10100 [110100]"},
        {4, true, "(00)[01100] 10100 [110100]"},
    };
    Diagram diagram = build(PAPER_BOUNDARY, COUNT_OF(cases));
    for (size_t p = 0; p < COUNT_OF(cases); p++) {
        const Strip *strip = &diagram.panels[p].strip;
        uint64_t seam = strip->block_ends.data[0];
        Text chunks = chunks_text(strip, 1);
        assert_int_equal(setting_main(&strip->setting), 2);
        assert_int_equal(strspn(block_text(strip, 1).text, "0"), cases[p].leading_zeros);
        assert_int_equal(chunk_at(strip, seam - 1).end - 2 < seam, cases[p].anchor_at_seam);
        assert_string_equal(chunks.text, cases[p].chunks);
        assert_int_equal(strip_count(strip, SIZE_MAX, CHUNK_INTERIOR_BY_CONTENT), p == 4);
    }
    diagram_free(&diagram);
}

static void duplicate_makes_one_chunk_from_four_symbols(void **state) {
    (void)state;
    Diagram diagram = build(PAPER_DUPLICATE, 2);
    Text symbols[4], chunks[2], tails[2], heads[2];
    for (size_t p = 0; p < 2; p++) {
        const Panel *panel = &diagram.panels[p];
        const Strip *strip = &panel->strip;
        StripChunk chunk = chunk_at(strip, strip->block_ends.data[0]);
        assert_int_equal(chunk.kind, CHUNK_BOUNDARY);
        symbols[2 * p] = block_text(strip, 0);
        symbols[2 * p + 1] = block_text(strip, 1);
        chunks[p] = bits_text(strip, chunk.start, chunk.end);
        tails[p] = bits_text(strip, panel->spans[0].start, panel->spans[0].end);
        heads[p] = bits_text(strip, panel->spans[1].start, panel->spans[1].end);
        Text joined = text_format("%s%s00", tails[p].text, heads[p].text);
        assert_string_equal(joined.text, chunks[p].text);
    }
    for (size_t i = 0; i < 4; i++) {
        assert_int_equal(strlen(symbols[i].text), strlen(symbols[0].text));
        for (size_t j = 0; j < i; j++) {
            assert_string_not_equal(symbols[i].text, symbols[j].text);
        }
    }
    assert_string_equal(chunks[0].text, chunks[1].text);
    assert_true(strlen(tails[0].text) < strlen(tails[1].text));
    diagram_free(&diagram);
}

static void boundary_mult_cuts_one_block_in_two_ways_until_its_head_ends(void **state) {
    (void)state;
    const char *const expected[] = {"[1000010000][11010000] 10110000 [11100000]",
                                    "[1000011010000] 10110000 [11100000]"};
    Diagram diagram = build(PAPER_BOUNDARY_MULT, 2);
    Text block = block_text(&diagram.panels[0].strip, 1);
    for (size_t p = 0; p < 2; p++) {
        const Panel *panel = &diagram.panels[p];
        Text chunks = chunks_text(&panel->strip, 1), same = block_text(&panel->strip, 1);
        assert_true(panel->strip.setting.scheme->id == SCHEME_MULTI &&
                    setting_main(&panel->strip.setting) == 4);
        assert_string_equal(same.text, block.text);
        assert_string_equal(chunks.text, expected[p]);
        uint64_t head_end = panel->spans[0].end;
        assert_int_equal(chunk_at(&panel->strip, head_end - 1).kind, CHUNK_BOUNDARY);
        assert_int_equal(chunk_at(&panel->strip, head_end).kind, CHUNK_INTERIOR);
    }
    diagram_free(&diagram);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sync_shifts_the_cuts_by_a_bit_for_each_longer_block),
        cmocka_unit_test(anchors_has_the_chunks_and_labels_of_the_example),
        cmocka_unit_test(the_offset_walks_once_round_the_chain),
        cmocka_unit_test(the_chain_stays_or_moves_right_with_equal_chances),
        cmocka_unit_test(boundary_has_the_five_cases),
        cmocka_unit_test(duplicate_makes_one_chunk_from_four_symbols),
        cmocka_unit_test(boundary_mult_cuts_one_block_in_two_ways_until_its_head_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
