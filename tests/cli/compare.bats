#!/usr/bin/env bats
load common

# make_results NAME ARGUMENT...: results of a source whose rows need no strata.
make_results() {
    quietly -A 100 -B 400 -L 2e3..6e3 --trials 10 --out "$@"
}

# changes FILTER: it holds for the difference of every row that is not the baseline's.
changes() {
    holds out/compare.json "all(.rows[] | select(.input > 0) | .difference; $1)"
}

@test "rows of one seed are paired, and their mean is that of the differences" {
    make_results a --scheme variable -M 6
    make_results b --scheme multi -M 6
    quietly compare a b/results.json --out out
    mean=$(jq -s '[.[].points[0].schemes[0].bits | add] | (.[1] - .[0]) / 10' [ab]/results.json)
    changes ".basis == \"paired\" and .pairs == 10 and .why == null and
        (.rate.mean - $mean | fabs) < 1e-6 and (.ratio | .low < .mean and .mean < .high)"
    holds out/compare.json '.rows | (.[1].ratio.mean - .[0].ratio.mean - .[1].difference.ratio.mean | fabs) < 1e-9
        and (.[1].difference.rate | .high - .low) < (.[0].rate | .high - .low) / 2'
    quietly compare b a --out back
    holds back/compare.json "[.rows[1].difference.rate[] | -.] | sort ==
        $(jq -c '[.rows[1].difference.rate[]] | sort' out/compare.json)"
}

@test "other seeds and other sources are independent, and the same trials are exact" {
    make_results a --scheme multi -M 6
    make_results seed --scheme multi -M 6 --seed 2
    quietly -A 50 -B 400 -L 2e3..6e3 --scheme multi -M 6 --out source
    quietly compare a seed source --out out
    changes '.basis == "independent" and .rate.low < .rate.mean and .ratio.mean < .ratio.high'
    quietly -A 100 -B 400 -L 2e3..6e3 --scheme multi -M 6 --trials 14 --out more
    quietly compare a more --out out
    changes '.basis == "exact" and [.rate[], .ratio[]] == [0, 0, 0, 0, 0, 0]'
}

@test "stratified rows are not paired" {
    for M in 7 8; do
        quietly -A 10 -B 3000 -L 2500 --scheme multi -M "$M" --trials 10 --out "m$M"
    done
    holds m8/results.json '.points[0].schemes[0].strata != null'
    quietly compare m7 m8 --out out
    holds out/compare.json '.rows | .[1].difference.basis == "added" and .[1].difference.rate ==
        {mean: (.[1].rate.mean - .[0].rate.mean), low: (.[1].rate.low - .[0].rate.high),
         high: (.[1].rate.high - .[0].rate.low)}'
}

@test "a difference with no interval says why" {
    make_results a -M 6
    quietly -A 100 -B 400 -L 2e3..6e3 -M 7 --scheme multi --trials 1 --out one
    quietly compare a one --out out
    changes '.rate.mean != null and .rate.low == null and (.why | test("too few trials"))'
    quietly predict -A 100 -B 400 -L 2e3..6e3 -M 7 --out predicted
    quietly compare a predicted --out out
    changes '.basis == "predicted" and .ratio.mean != null and .ratio.low == null and .why != null'
    quietly bounds -A 100 -B 400 -L 2e3..6e3 --out bounds
    quietly compare a bounds --out out
    changes '.basis == "none" and .ratio.mean == null and .why != null'
    jq '.config.seed = 8' "$ROOT/tests/data/format1/results.json" >old.json
    quietly compare "$ROOT/tests/data/format1" old.json --out out
    changes '.rate.mean == 0 and .rate.low == null and .why != null'
}

@test "each row goes with the most similar source and setting, or with none" {
    quietly -A 20 -B 50,100 -L 500 --scheme multi -M 4,5 --trials 2 --out a
    quietly -A 30 -B 100,200 -L 500 --scheme multi -M 5,6 --trials 2 --out b
    quietly compare a b --out out
    holds out/compare.json '[.rows[] | [.input, .point, .row, .baseline.point, .baseline.row]] ==
        [[0, 0, 0, null, null], [0, 0, 1, null, null], [0, 1, 0, null, null], [0, 1, 1, null, null],
         [1, 0, 0, 1, 1], [1, 0, 1, null, null], [1, 1, 0, null, null], [1, 1, 1, null, null]]'
}

@test "files are compared exactly, and each kind of results has its own baseline" {
    make_results source --scheme multi
    quietly tune "$ROOT/README.md" --scheme multi -M 3:5 --out a
    quietly tune "$ROOT/Makefile" --scheme multi -M 3:5 --out b
    simulate compare source a b --out out >table
    grep -q 'points  *-  *exact' table
    holds out/compare.json '.rows[1:3] | .[1].baseline.name == "a" and
        .[1].difference.rate.low == .[1].rate.mean - .[0].rate.mean and
        .[1].difference.share == .[1].share - .[0].share'
    xmllint --noout out/{against_chunk_length,sizes,size_changes,ratios}.svg
}

@test "every stored sample is read, in a table of 80 columns and in figures" {
    samples=("$ROOT"/tests/data/format1 "$ROOT"/tests/data/*_results.json)
    COLUMNS=80 simulate compare "${samples[@]}" "${samples[@]}" --out out >table
    wc -L <table >longest
    holds longest '. <= 80'
    rows=$(jq -s '[.[].points[].schemes[]] | 2 * length' "${samples[0]}/results.json" "${samples[@]:1}")
    holds out/compare.json ".rows | length == $rows"
    prints $((rows + 1)) wc -l <out/compare.csv
    xmllint --noout out/against_{setting,source}.svg
}

@test "compare.json keeps the keys and the values of its sample" {
    cp -r "$ROOT/tests/data/format1" a
    cp "$ROOT/tests/data/format1/results.json" b.json
    quietly compare a b.json --out out
    holds out/compare.json "contains($(jq -c 'del(.version)' "$ROOT/tests/data/compare_v1.json"))"
}

@test "the JSON is printed, the CSV has its values, and names stay text" {
    make_results x/run --scheme multi -M 6
    # shellcheck disable=SC2016
    name='=y,"`touch z`<'
    make_results "$name/run" --scheme multi -M 7
    simulate compare x/run "$name/run" --out out --json >printed
    cmp printed out/compare.json
    [[ ! -e z && ! -e out/z ]]
    xmllint --noout out/ratios.svg out/ratio_changes.svg
    python3 - "$name" <<'END'
import csv, json, sys
flat, row = list(csv.DictReader(open("out/compare.csv")))[1], json.load(open("out/compare.json"))["rows"][1]
assert row["name"] == sys.argv[1] + "/run" and flat["name"].endswith(row["name"]) and flat["name"][0] != "="
assert float(flat["difference_ratio_low"]) == row["difference"]["ratio"]["low"]
assert float(flat["rate"]) == row["rate"]["mean"] and flat["baseline_name"] == "x/run"
END
}

@test "inputs and other results are never written over" {
    for name in a b c; do
        quietly bounds -A 4 -B 9 -L 99 --out "$name"
    done
    mkdir files
    cp a/results.json files/compare.json
    ln -s a link
    ln -s files/compare.json linked.json
    find a b c files -type f -exec md5sum {} + >before
    for out in a b/ link a/../b; do
        fails 2 "is being compared" compare a b --out "$out"
    done
    fails 2 "is being compared" compare a linked.json --out files
    fails 2 "of another command" compare a b --out c
    fails 2 "missing: cannot read" compare a missing --out out
    fails 2 "compare" compare a
    find a b c files -type f -exec md5sum {} + | cmp - before
    [ ! -e out ]
}

@test "rows are paired where splices take the estimate of the entropy below 0" {
    cat >c.json <<'END'
{"source": {"A": 2, "B": 200, "length": {"type": "table", "values": [1000, 10000], "weights": [100, 1]},
            "edits": {"splice": 0.02, "delete": {"type": "uniform", "min": 0, "max": 1e9}}},
 "trials": 30, "seed": 1}
END
    quietly c.json --scheme variable -M 4 --out a
    quietly c.json --scheme variable -M 3 --out b
    holds a/results.json '(.points[0].entropy.estimate.mean | numbers) < 0'
    quietly compare a b --out out
    changes '.basis == "paired"'
}
