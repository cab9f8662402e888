#!/usr/bin/env bats
load ../cli/common

EXAMPLE=$ROOT/results/running_example/results.json

@test "the running example is the paper's, at full scale" {
    holds "$EXAMPLE" '.partial == false and (.points | length == 2 and all(.source.A == 1e5 and
        .source.B == 1e6 and .mean_length == 1e6 and .trials >= 3))'
}

@test "with constant lengths the whole fixed-length interval is within Theorem 1" {
    holds "$EXAMPLE" '.points[0].schemes[0].ratio | 1 <= .low and (.high | numbers) <= 1.00007 and
        (.mean - 1.0000116 | fabs) < 1e-7'
}

# The expected ratios come from an independent program that hashes every chunk of the sequence.
@test "with uniform lengths the ratios are the independently measured ones" {
    holds "$EXAMPLE" '.points[1].schemes | map({key: "\(.scheme)\(.M // "")", value: .ratio.mean}) |
        from_entries | (.fixed - 9.99 | fabs) < 0.03 and (.variable10 - 1.155 | fabs) < 0.002 and
        (.multi9 - 1.019 | fabs) < 0.002'
    holds "$EXAMPLE" '[.points[].schemes[].checks[].verdict] | unique == ["holds", "not_applicable"]'
}

@test "the prediction is within 1% of the excess at every M of the running example" {
    holds "$EXAMPLE" '[.points[].schemes[] | (.predicted.ratio - 1) / (.ratio.mean - 1) - 1 | fabs] |
        length == 8 and max < 0.01'
}

# shellcheck disable=SC2016
@test "the measured cells of the map have their lowest ratio at the predicted M" {
    holds "$ROOT/results/best_anchor_map/results.json" '.predicted_map as $map |
        [.points[] | .source.B as $B | .mean_length as $L | .schemes | group_by(.scheme)[] |
        min_by(.ratio.mean) as $row | $map[] |
        select(.B == $B and .mean_length == $L and .scheme == $row.scheme) | .M == $row.M] |
        length == 8 and all'
}

@test "the index shows every figure, and all its links lead somewhere" {
    cd "$ROOT/results"
    prints 16 grep -c '<section' index.html
    figures=$(grep -c '<figure' index.html)
    prints "$figures" grep -c '<img' index.html
    grep -o '"\./[^"]*"' index.html | tr -d '"' | xargs ls >/dev/null
    grep -o '"\./[^"]*\.svg"' index.html | tr -d '"' | xargs xmllint --noout --nonet
}

@test "FastCDC's masks are compared at equal mean chunks, and every chunker has its curves" {
    cd "$ROOT/results"
    for results in fastcdc_masks*/results.json; do
        holds "$results" '[.points[].schemes[] | .mean_chunk / 8 / (.scheme[5:9] | tonumber) - 1 | fabs] |
            length == 16 and max < 0.05'
    done
    for results in chunkers*/results.json; do
        holds "$results" '.points | length == 2 and all(.schemes | group_by(.scheme) | length == 27)'
        ls "${results%/*}"/chunkers_{0,1}.svg
    done
}
