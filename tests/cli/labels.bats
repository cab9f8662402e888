#!/usr/bin/env bats
# Schemes with a label and parameters of their own, in results, tables and plots.
load common

# shellcheck disable=SC2016
LABEL='=x "y'\''z `touch ran` @a\n é_1^2 <b>'

write_config() {
    jq -n --arg name "$LABEL" "$1"' + {schemes: {multi: {M: 4},
        mine: {chunker: "gear", coder: "multi", M: [1, 2, 3], max_chunk: [160, 8000]},
        ($name): {chunker: "fixed", coder: "multi", D: [64, 500, 2000]}}}' >c.json
}

shows() {
    local text
    text=$(xmllint --nonet --xpath 'string(/)' "out/$1.svg")
    [[ $text == *"$2"* ]]
}

@test "a label has its parameters in the results, the CSV and every plot of a source" {
    write_config '{source: {A: 9, B: [20, 40, 80], length: 2000}, trials: 3}'
    silent simulate c.json --out out --quiet
    holds out/results.json '.points[0].schemes | map(select(.scheme == "mine")) |
        map(.parameters | [.M, .max_chunk]) == [[1, 160], [2, 160], [3, 160], [1, 8000], [2, 8000],
        [3, 8000]] and all(.chunker == "gear" and .coder == "multi" and .bounds.fine == null and
        (.checks | map(.verdict)[:3] | all(. == "not_applicable")))'
    holds out/results.json '[.fits[] | select(.scheme == "mine") | .parameters] | unique | length == 6'
    grep -q ',partial,chunker,coder,parameter_max_chunk,predicted_rate,' out/results.csv
    prints 9 grep -c '"mine",.*,not_applicable,false,gear,multi,8000,\+[0-9.]\+$' out/results.csv
    prints 9 grep -cF "\"'${LABEL//\"/\"\"}\"," out/results.csv
    shows sweep_0 "mine, max_chunk = 160"
    shows sweep_0 "mine, max_chunk = 8000"
    shows sweep_0 "$LABEL"
    shows against_B "$LABEL, D = 500"
    silent simulate plot out --out again --quiet
    cmp out/sweep_2.svg again/sweep_2.svg
    cmp out/against_B.svg again/against_B.svg
    jq '.source.B = 20' c.json >one.json
    silent simulate one.json --out out --quiet
    shows ratios "$LABEL, D = 500"
    [ ! -e out/ran ]
}

@test "a label has its parameters in the table and the plots of files" {
    cp "$ROOT/README.md" file
    write_config '{files: ["file"]}'
    simulate c.json --out out >table
    grep -qE '^  mine +M = [1-3], max_chunk = (160|8000) bits' table
    holds out/results.json '.points[0].schemes | map(select(.scheme == "mine")) |
        length == 6 and (min_by(.bits[0]).bits == map(select(.chosen_as == ["best"]))[0].bits)'
    for figure in size breakdown chunks dictionary; do
        shows "tune_$figure" "$LABEL"
    done
    jq .config out/results.json >resolved.json
    simulate resolved.json --out again --quiet
    cmp out/results.json again/results.json
}

@test "the formulas alone take a scheme that has none" {
    write_config '{source: {A: 9, B: [20, 40], length: 2000}}'
    silent simulate bounds c.json --out out --quiet
    jq 'del(.schemes.multi)' c.json >none.json
    silent simulate bounds none.json --out out --quiet
    silent simulate bounds "$ROOT/configs/tiny.json" --chunker fixed:D=3 --coder multi --out out --quiet
}

@test "plot says that it lacks the chunker of some results" {
    simulate "$ROOT/configs/tiny.json" --chunker gear:M=3 --out out --quiet --no-plots
    sed 's/"gear"/"other"/' out/results.json >other.json
    fails 2 "other.json: points[0].schemes: a scheme is not in the config, or this build lacks its" \
        plot other.json
}

@test "the manual lists the columns of both kinds of CSV, in their order" {
    jq ".source.edits.flip = 0.01" "$ROOT/configs/tiny.json" >edited.json
    simulate edited.json --out source --quiet --no-plots
    simulate tune "$ROOT/README.md" --out files --quiet --no-plots
    sed -n '/^## results.csv/,/^## The/p' "$ROOT/docs/results.md" | grep '^| `' | cut -d '|' -f 2 |
        tr -d '` ' | tr , '\n' | grep -vx parameter_NAME >listed
    head -qn 1 source/results.csv files/results.csv | tr , '\n' | diff - listed
}
