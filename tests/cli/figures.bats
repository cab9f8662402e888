#!/usr/bin/env bats
# What the figures show.
load common

# block FIGURE N: the rows of the Nth block of its data, counting from 1.
block() {
    awk -v RS='\n\n\n' -v n="$2" 'NR == n' "out/$1.dat" | grep -v '^#'
}

# key FIGURE: the entries of its keys, with a bar after each.
key() {
    sed -n 's/^key\[[0-9]*\] = "\(..*\)"$/\1|/p' "out/$1.gp" | tr -d '\n'
}

# variable FIGURE NAME
variable() {
    sed -n "s/^$2 = //p" "out/$1.gp"
}

@test "a curve's bound is one formula, and a curve that bends gets no slope" {
    simulate -A 10 -B 100,300,1000,3000,10000 -L 500..1500 --scheme multi --trials 10 --out out --quiet
    holds out/results.json '[.points[].schemes[0].bounds.fine == null] | first != last'
    block against_B 1 | cut -f 6 >drawn
    # shellcheck disable=SC2016
    jq -es --slurpfile all out/results.json '. == [$all[0].points[].schemes[0].bounds.bracket]' drawn
    prints "multi-chunk, proof's M|bound (bracket)|" key against_B
    simulate -A 30 -B 100,300,1000,3000 -L 3e4..5e4 --scheme fixed --trials 10 --out out --quiet
    [[ $(key against_B) == "fixed-length, D = E(L): slope "@(0.9|1.0)?" ± 0.0"?"|" ]]
}

@test "a key lists what is drawn, and uneven values get bars of one width" {
    simulate -A 5 -B 30 -L 300..500 --scheme fixed -D 8,9,400,5000 --trials 5 --out out --quiet
    [[ $(key sweep) == "measured|"* && $(key sweep) != *@(bound|theorem)* ]]
    prints "measured|" key ratios
    variable sweep half_width | jq -e '. > 0.25'
    block sweep 3 | cut -f 1 | prints "8 9 400 5000" xargs
}

@test "the formulas alone are drawn whole, and a scheme without any is not in the key" {
    simulate bounds -A 1000 -B 1e4,1e5 -L 5e3..15e3 -M 7:12 --out out --quiet
    [[ $(key against_B) != *fixed* && $(key sweep_0) != *measured* ]]
    top=$(variable sweep_0 ratio_to | tail -n 1)
    holds out/results.json "[.points[0].schemes[].bounds.fine] | max > 1e6 and max < $top"
}

@test "intervals that overlap stand apart, and one beyond the axis has an arrow" {
    echo '{"source": {"A": 10, "B": [100, 200], "length": 400}, "trials": 5, "schemes": {"variable":
        {"M": 4}, "twin": {"chunker": "zeros", "coder": "single", "M": 4}}}' >c.json
    simulate c.json --out out --quiet
    paste <(block against_B 1) <(block against_B 3) >both
    # shellcheck disable=SC2016
    prints 2 awk '$2 < $1 && $1 < $9 && $9 < 1.02 * $1 { n++ } END { print n }' both
    run -1 grep arrow out/against_B.svg
    jq '.points[0].schemes[0].ratio.high = 1000' out/results.json >wide.json
    simulate plot wide.json --out out --quiet
    prints 2 bash -c "grep -l 'An arrow ends' out/{against_B,ratios}.svg | wc -l"
}

@test "different tables get different labels" {
    jq -n '{source: {A: 12, B: 9, length: [([1, 2], [2, 1] | {values: [30, 40], weights: .}),
        (7, 8 | {values: [range(30; 50)], weights: [., range(1; 20)]}) | .type = "table"]}}' >c.json
    jq '.source = [.source | ., (.popularity = ({weights: [2, range(1; 12)]}, {weights: [3, range(1; 12)]}) |
        .popularity.type = "table")]' c.json >both.json
    quietly bounds both.json --out out
    holds out/results.json '[.points[].label] | (unique | length) == 12 and
        first == "A = 12, B = 9, L from a table {30: 1, 40: 2}"'
}

@test "a heat map marks the best M, whichever two parameters are swept" {
    best='[.points[].schemes | min_by(.ratio.mean).M] | join(" ")'
    simulate -A 20 -B 200 -L 100,4000 --scheme variable -M 3:8 --trials 2 --out out --quiet
    block heat 1 | awk '$6 { print $1 }' | prints "$(jq -r "$best" out/results.json)" xargs
    quietly -A 20 -B 40,400 -L 100,4000 --scheme variable -M 3:8 --trials 2 --out out
    simulate plot out --panel heat --out out --quiet
    block heat_variable 1 | cut -f 7 | tr -d '"M=' | prints "$(jq -r "$best" out/results.json)" xargs
    echo '{"source": {"A": 20, "B": 200, "length": 4000}, "trials": 2, "schemes": {"mine":
        {"chunker": "gear", "coder": "single", "M": [2, 3, 4], "max_chunk": [80, 8000]}}}' >c.json
    simulate c.json --out out --quiet
    block heat 1 | awk '$6 { print $1 }' | prints "$(jq -r '.points[0].schemes |
        group_by(.max_chunk) | map(min_by(.ratio.mean).M) | join(" ")' out/results.json)" xargs
}

@test "the index opens with the lowest ratios, as the table has them" {
    simulate -A 20 -B 200 -L 4000 --scheme variable -M 4:8 --trials 3 --out all/out --no-plots >table
    best=$(sed -n 's/.*best at M = \([0-9]*\).*/\1/p' table)
    ratio=$(awk -v best="$best" '$1 == "variable" && $4 == best { sub(/\(.*\)/, ""); print $5; exit }' table)
    simulate index all --quiet
    xmllint --html --xpath 'string(//*[@id="found"])' all/index.html >found 2>/dev/null
    grep -qF "tried is $ratio for variable-length at M=$best." found
    grep -qF "$(jq '[.. | select(. == "holds")] | length' all/out/results.json) hold" found
}

@test "every label of the paper that the program cites has a name" {
    grep -rhoP '\b(eq|fig):\w++(?!%)' "$ROOT/sim" | sort -u >cited
    grep -oE '\b(eq|fig):\w+' "$ROOT/sim/plot/pages/paper_labels.c" | sort | diff cited -
}
