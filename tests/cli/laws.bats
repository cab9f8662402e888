#!/usr/bin/env bats
# The laws of lengths: sweeps of their parameters, and geometric and lognormal from end to end.
load common

@test "a law's parameters take lists and ranges, and the last changes fastest" {
    echo '{"source": {"A": 4, "B": 9, "length": {"type": "uniform", "min": [100, 200],
           "max": {"from": 300, "to": 400, "step": 100}}}}' >c.json
    quietly bounds c.json --out config
    holds config/results.json '[.points[].source.length | [.min, .max]] ==
        [[100, 300], [100, 400], [200, 300], [200, 400]]'
    quietly bounds -A 4 -B 9 -L uniform:min=100,200,max=300:400:100 --out flags
    cmp config/results.json flags/results.json
    /usr/bin/python3 -m jsonschema --instance c.json "$ROOT/configs/config.schema.json"
    simulate -A 20 -B 99 -L geometric:min=1KiB,max=1MiB,mean=2KiB:8KiB:x2 --trials 2 --out swept --quiet
    holds swept/results.json '[.points[].source.length.mean] == [16384, 32768, 65536] and
        all(.points[]; .mean_length / .source.length.mean | 0.9999 < . and . < 1.0001)'
    [ -s swept/against_length.svg ]
}

@test "both engines agree on them, the entropy and the prediction are right, and a run resumes" {
    laws=(-L 'lognormal:min=1kB,max=1e9,median=2kB,mean=2.5kB,geometric:min=1kB,max=1e5,mean=2kB')
    quietly -A 50 -B 300 "${laws[@]}" --trials 30 --engine stream --out stream
    quietly -A 50 -B 300 "${laws[@]}" --trials 10 --engine blocks --out blocks
    jq '.config | .trials = 30' blocks/results.json | quietly - --engine blocks --out blocks
    holds blocks/run.json '.encodings_computed == 2 * 20 * 3'
    cmp stream/results.json blocks/results.json
    holds blocks/results.json '.points[1].label == "A = 50, B = 300, L geometric on 8000..100000, mean = 16000"'
    # The interval's width is four standard errors, so these allow five.
    holds blocks/results.json 'all(.points[].entropy; (.estimate.mean - .lower | fabs) <
        1.25 * (.estimate.high - .estimate.low) and .upper - .lower < 0.01 * .lower)'
    holds blocks/results.json 'all(.points[].schemes[]; (.predicted.ratio - 1) / (.ratio.mean - 1) | 0.9 < . and . < 1.1)'
}

@test "with align, they draw among its multiples" {
    echo '{"source": {"A": 300, "B": 300, "align": [1, 24],
           "length": {"type": "lognormal", "min": 100, "max": "1MiB", "median": "1KiB", "mean": "3KiB"}}}' >c.json
    for point in 0 1; do
        simulate sample c.json --point $point --blocks | awk -F, 'NR > 1 { print $2 % 24 }' | sort -u | wc -l
    done >residues
    prints $'24\n1' cat residues
}

@test "a slip in a law is told what to type" {
    while IFS='|' read -r length message; do
        fails 2 "$message" - -A 5 -B 5 --dry-run <<<"{\"source\": {\"align\": 8, \"length\": $length}}"
    done <<'END'
{"type": "uniform", "from": 80, "to": 96}|unknown key 'from'; expected type, min or max; write {"type": "uniform", "min": N, "max": N}
{"min": 80, "max": 96}|the key 'type' is missing, as in {"type": "uniform"
"80..96"|for lengths that vary, write {"type": "uniform", "min": 80, "max": 96}
"uniform"|a law needs its parameters; write {"type": "uniform"
{"type": "pareto"}|expected uniform, geometric, lognormal or table, and a table can hold any other
{"type": "exponential"}|for whole numbers it is called geometric
{"type": "log-normal"}|did you mean 'lognormal'?
{"type": "lognormal", "mu": 9, "sigma": 1}|where median = e^mu and mean = median * e^(sigma^2/2)
{"type": "geometric", "mean": 900}|the key 'min' is missing; write {"type": "geometric", "min": N, "max": N, "mean": N}
{"type": "geometric", "min": 80, "max": 900, "mean": [90, 80]}|mean must be above min
{"type": "geometric", "min": 81, "max": 87, "mean": 90}|is a multiple of align = 8
{"type": "lognormal", "min": 80, "max": 900, "median": 8, "mean": 90}|median must be from min to max
{"type": "lognormal", "min": 80, "max": 900, "median": 90, "mean": 90}|mean must be above median
{"type": "uniform", "min": {"from": 8, "to": 200}, "max": {"from": 300, "to": 400}}|more than the limit of 10000 points
END
    fails 2 "-L: '5e3-15e3' is not a number; for lengths that vary, write 5e3..15e3" -A 5 -B 5 -L 5e3-15e3
    fails 2 "-L: the key 'max' is missing; write geometric:min=N,max=N,mean=N" -A 5 -B 5 -L geometric:min=80
}
