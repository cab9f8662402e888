#!/usr/bin/env bats
# A question in one line: -A, -B and -L, standard input, --json, and what the likely slips are told.
load common

# sources_are FILTER ARGUMENT...: the filter holds of the list of sources that they come to.
sources_are() {
    local filter=$1
    shift
    quietly bounds "$@" --out out --json >printed
    holds printed ".config.source | $filter"
}

@test "-A, -B and -L give the results of the config that says the same, as standard input does" {
    echo '{"source": {"A": [10, 20], "B": {"from": 40, "to": 160, "factor": 4},
           "length": [1024, {"type": "uniform", "min": 5e2, "max": "1kB"}]}, "trials": 2}' >c.json
    flags=(-A '10,20' -B 40:160:x4 -L '128B,5e2..1kB')
    quietly c.json
    quietly - <c.json
    quietly "${flags[@]}" --trials 2
    holds results/c/results.json '.points | length == 8'
    cmp results/c/results.json results/stdin/results.json
    cmp results/c/results.json results/A10,20_B40-160-x4_L128B,5e2..1kB/results.json
    simulate sample c.json --point 5 >sequence
    simulate sample "${flags[@]}" --point 5 | cmp - sequence
    quietly predict "${flags[@]}"
    [ -s results/A10,20_B40-160-x4_L128B,5e2..1kB_predicted/results.json ]
}

@test "with a config, they replace those keys of each source" {
    echo '{"Source": [{"a": 5, "B": 10, "length": 64, "align": 8}, {"A": 6, "B": 20, "Length": 64, "align": 8}]}' >c.json
    sources_are 'map([.A, .B, .length, .align]) == [[9, 10, 64, 8], [9, 20, 64, 8]]' c.json -A 9
    sources_are 'map([.A, .length]) == [[5, 80], [5, 96], [6, 80], [6, 96]]' c.json -L 80:96:16
    sources_are '. == [{A: 9, B: 7, length: 64, align: 8}]' - -A 9 -B 7 <c.json
    sources_are '. == [{A: 2, B: 3, length: 40}]' - -A 2 -B 3 -L 40 <<<'{"title": "No source"}'
}

@test "--json prints results.json and nothing else" {
    seq 300 >file
    simulate "$ROOT/configs/tiny.json" --json --no-plots --out run >printed
    cmp printed run/results.json
    echo '{"files": "file"}' | quietly tune --config - -M 3 -D 64 --json --out tune >printed
    cmp printed tune/results.json
    simulate verify -A 2 -B 3 -L 8 --trials 2 --quick --json --out verify >printed
    cmp printed verify/verify.json
    holds printed '.config.source[0].B == 3'
}

@test "a slip in the flags is told what to type" {
    echo '{"files": "."}' >files.json
    while IFS='|' read -r flags message; do
        read -ra words <<<"$flags"
        fails 2 "$message" "${words[@]}" --dry-run
    done <<'END'
--trials 3|run: needs CONFIG, or -A, -B and -L
-A 5 -L 80|-B is missing; without a config's source, give all three, as in -A 1000
-A 5 -B 5 -L 80 -M 4-12|-M: '4-12' is not a number; for each value in turn, write 4:12
-A 5 -B 5 -L 80 -D 1KiB..2KiB|write 1KiB:2KiB
-A 5 -B 5 -L 80 --chunker gear:M=4-12|write 4:12
-A 5 -B 5 -L 80 -M 4 12|-M: a list has commas and no spaces; write 4,12
-A 5, 6 -B 5 -L 80|-A: a list has commas and no spaces; write 5,6
-A 5..50 -B 5 -L 80|-A: '5..50' is not a number; for each value in turn, write 5:50
-A 5 -B 10,000 -L 80|-B: '10,000' is ambiguous
-A 5 -B 5:2 -L 80|-B: the range ends before it starts
-A 0 -B 5 -L 80|-A: 0 is too small
-A 5 -B 5 -L 80 90|-L: a list has commas and no spaces; write 80,90
-A 5 -B 5 -L uniform:min=80,max=90 -L 99|-L: given twice
-A 5 -B 5 -L 90..80|-L: 80 is below min, 90
-A 5 -B 5 -L 8KB|-L: '8KB' has an unknown unit
-A 5 -B 5 -L 2|the command line: source: impossible source
files.json -A 5|need a random source, but files.json names files
-A 5 -B 5 -L 80 --json|--json: a dry run has no results
END
    fails 2 "standard input:2: unknown key 'sed'" - <<<$'{\n"sed": 1}'
    fails 2 "cannot be one of the files too" - <<<'{"files": "-"}'
}

@test "a slip in a config is told what to type" {
    while IFS='|' read -r keys message; do
        fails 2 "$message" - -A 5 -B 5 --dry-run <<<"{$keys}"
    done <<'END'
"source": {"length": 80}, "schemes": {"multi": {"M": "4-12"}}|write {"from": 4, "to": 12}
"source": {"length": 80}, "schemes": {"multi": {"M": 4:12 }}|write {"from": 4, "to": 12}
"source": {"length": 80}, "schemes": {"multi": {"M": [4..12]}}|write {"from": 4, "to": 12}
"source": {"length": 80}, "schemes": {"fixed": {"D": "1KiB to 2KiB"}}|write {"from": "1KiB", "to": "2KiB"}
"source": {"length": 80}, "schemes": {"multi": {"M": {"min": 4, "max": 12}}}|are "from" and "to"
"source": {"length": 80, "edits": {"flip": "1e-6-1e-3"}}|write {"from": 1e-6, "to": 1e-3}
"source": {"length": 80}, "schemes": ["fixed", "mutli"]|did you mean 'multi'?
"source": {"length": 80}, "schemes": ["fixed", "Fixed"]|duplicate key 'fixed'
"source": {"length": 80}, "schemes": [{"chunker": "gear"}]|schemes[0]: expected a name such as "multi"
"source": {"length": 80}, "schemes": []|names no scheme
END
}

@test "schemes may be a list" {
    quietly bounds - -A 5 -B 5 -L 80 --out list <<<'{"schemes": ["multi", {"fixed": {"D": 7}}]}'
    quietly bounds - -A 5 -B 5 -L 80 --out object <<<'{"schemes": {"fixed": {"D": 7}, "multi": {}}}'
    cmp list/results.json object/results.json
}

@test "each curve of a scheme has its own best" {
    run -0 simulate -A 9 -B 90 -L 1KiB --chunker gear:M=2:9,max_chunk=4096,8192 --trials 2 --no-plots
    [[ $output == *"gear+single with max_chunk = 4096: best at M = "*"gear+single with max_chunk = 8192: best at M = "* ]]
}
