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

@test "the index shows every figure, and all its links lead somewhere" {
    cd "$ROOT/results"
    prints 9 grep -c '<section' index.html
    figures=$(grep -c '<figure' index.html)
    prints "$figures" grep -c '<img' index.html
    grep -o '"\./[^"]*"' index.html | tr -d '"' | xargs ls >/dev/null
    grep -o '"\./[^"]*\.svg"' index.html | tr -d '"' | xargs xmllint --noout --nonet
}
