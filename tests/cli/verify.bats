#!/usr/bin/env bats
load common

# verdicts FILE NAME: the distinct verdicts of that claim.
verdicts() {
    jq -r --arg name "$2" '[.claims[] | select(.name == $name).verdict] | unique | join(" ")' "$1"
}

@test "the quick audit shows every documented finding, no other violation, and keeps its format" {
    simulate verify --quick >table.txt
    local json=results/verify/verify.json
    holds $json '.format == 1 and .quick and .counts.violated == 0 and .counts.holds > 150'
    holds $json '(.counts | add) == (.claims | length)'
    holds $json '[.claims[] | [.name, .source, .scheme, .M, .D]] | length == (unique | length)'
    holds $json '[.claims[].finding // empty] | unique == ["denominators", "sequence_ends",
        "spanning_chunks", "third_chunk", "two_readings", "unshared_head"]'
    holds $json '[.claims[].finding // empty] - [.findings[].name] == []'
    holds $json '[.findings[].weight] | .[:2] == ["false_as_printed", "gap"] and
        (.[2:] | all(. == "remark"))'
    # shellcheck disable=SC2016
    documented=$(sed -n 's/^| [a-z ]* | `\([a-z_]*\)` |.*/\1/p' "$ROOT/docs/findings.md")
    prints "$documented" jq -r '.findings[].name' $json
    prints not_applicable verdicts $json three_boundary_chunks_by_place
    findings=$(jq -r '.claims[].finding // empty' $json)
    for finding in $findings; do
        grep -q "^static void $finding" "$ROOT/tests/verify/test_findings.c"
    done
    for name in wait_for_tail offset_traversed sync_quarter sync_bit_per_block anchor_for_{4,64}_kb \
        ends_cover_block_true_head chunk_by_chunk worst_case_cost metric_footnote \
        mult_upper{1,1_sequence,1_substituted,6a,6b,6_excess} theorem1_simplifie{s,d} \
        regime_{constant_factor,asymptotically_optimal}; do
        prints holds verdicts $json "$name"
    done
    holds $json '[.claims[] | select(.name | test("covers_interior")) | select(.verdict == "holds")] |
        length == 4'
    holds $json 'any(.claims[]; .name == "mult_upper6_excess" and (.source | test("B = 10000, L = 4")))'
    silent jq -rf "$ROOT/tests/cli/claims.jq" $json
    jq '(.claims[].claimed | numbers) *= 2' $json >doubled.json
    jq -rf "$ROOT/tests/cli/claims.jq" doubled.json | grep '^excess on'
    # The last part of an excess is what eq:variable_lower7 gives up: B (2 + log E(L)) bits.
    holds $json 'all(.claims[] | select(.name == "excess" and (.source | test("A = 50,")));
        .terms[2].allowed - 200 * (2 + (10000 | log2)) | fabs < 1e-6)'
    holds $json 'any(.claims[]; .name == "mult_upper6" and (.basis | test("mult_upper6b")))'
    # Scripts rely on the keys of the sample, and their types.
    # shellcheck disable=SC2016
    jq -e --slurpfile sample "$ROOT/tests/data/verify.json" '
        def shape: [paths as $p | [$p, (getpath($p) | type)]];
        . as $now | $sample[0] | ((del(.claims) | shape) - ($now | shape) == []) and
        all(.claims[]; . as $old | any($now.claims[]; .name == $old.name and
            .verdict == $old.verdict and ($old | shape) - shape == []))' $json
    holds results/verify/gallery.json '[.links[].file] == ["verify.html", "verify.json"]'
    for output in table.txt results/verify/verify.html results/verify/gallery.json; do
        grep -q "$(jq .counts.holds $json) hold.*This is the quick audit" "$output"
    done
}

@test "a config's audit depends on the seed and not on the threads" {
    echo '{"title": "<b>&", "source": {"A": 3, "B": 12, "length": 300},
           "schemes": {"multi": {"M": 4}}}' >c.json
    simulate verify c.json --quick --quiet --threads 1 --trials 50 >printed.txt
    simulate verify c.json --quick --quiet --threads 3 --trials 50 --out three
    simulate verify c.json --quick --quiet --seed 2 --trials 50 --out other
    [ ! -s printed.txt ]
    cmp results/c_verify/verify.json three/verify.json
    jq -es '.[0].claims != .[1].claims' three/verify.json other/verify.json
    holds three/verify.json '.claims[] | select(.name == "ratio_at_least_one").cases == 50'
    grep -q '&#60;b&#62;&#38;' three/verify.html
    run -1 grep -q '<b>&' three/verify.html
}

@test "a source outside the assumptions is told which claims do not apply" {
    echo '{"source": {"A": 4, "B": 3, "length": 2}, "schemes": {"fixed": {}, "multi": {"M": 1}}}' >c.json
    simulate verify c.json --quick --quiet --out out
    prints not_applicable verdicts out/verify.json theorem
    prints holds verdicts out/verify.json huffman_within_a_bit
    holds out/verify.json 'all(.claims[] | select(.verdict != "holds"); .note != null)'
    holds out/verify.json '.claims[] | select(.name == "fixed_lower6").note | test("assumes 2 <= A")'
}

@test "the checks that do not apply share a line for each reason, and keep their rows in the JSON" {
    echo '{"source": {"A": [3, 4], "B": 6, "length": 40}, "schemes": {"variable": {"M": [2, 3]}}}' >c.json
    simulate verify c.json --quick --out out >table.txt
    holds out/verify.json '[.claims[] | select(.verdict == "not_applicable")] | length > 50'
    count=$(jq .counts.not_applicable out/verify.json)
    for report in table.txt out/verify.html; do
        run -1 grep not_applicable $report
        sed -n 's/.*Not applicable: .*(\([0-9]*\) checks\? of .*/\1/p' $report >counts
        jq -es "length <= 12 and add == $count" counts
        grep -q 'needs .*A.*=.*L.*=.*B.* (26 checks of duplicate1, chunks_from_below, .* and 4 more)' $report
    done
}

@test "a row says when it was measured on part of the sequence" {
    echo '{"source": {"A": 2, "B": 100000, "length": 2000}, "schemes": {"variable": {"M": 7}}}' >c.json
    simulate verify c.json --quick --quiet --out out
    holds out/verify.json '.claims[] | select(.name == "variable_upper11").basis
        | test("cut to [0-9]+ of the 100000 blocks")'
    holds out/verify.json '.claims[] | select(.name == "excess").basis == "whole sequences"'
    prints inconclusive verdicts out/verify.json variable_upper11_alt
}

@test "schemes other than the paper's are left out, with a warning" {
    echo '{"source": {"A": 3, "B": 9, "length": 300}, "schemes": {
           "mine": {"chunker": "gear", "coder": "multi", "M": 4}, "multi": {"M": 5}}}' >c.json
    jq 'del(.schemes.mine)' c.json >paper.json
    jq 'del(.schemes.multi)' c.json >other.json
    run -0 simulate verify c.json --quick --quiet --out out
    [[ ${#lines[@]} == 1 && $output == *"warning: "*"'mine'"* ]]
    silent simulate verify paper.json --quick --quiet --out paper
    jq -es '.[0].claims == .[1].claims' out/verify.json paper/verify.json
    fails 2 "other.json: schemes: verify needs one of the paper's three" verify other.json
}

@test "verify refuses what it cannot do" {
    fails 2 "missing.json" verify missing.json
    fails 2 "--trials: verify takes it only with a config" verify --trials 5
    echo '{"source": {"A": 2, "B": 3, "length": 9}, "schemes": {"multi": {"M": "best"}}}' >c.json
    fails 2 'c.json: schemes: verify needs an M other than "best"' verify c.json
    touch file
    fails 1 "file" verify --quick --out file/out
}
