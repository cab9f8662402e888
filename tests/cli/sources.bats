#!/usr/bin/env bats
load common

# with KEYS: writes c.json, a small source with those further keys.
with() {
    echo "{\"source\": {\"A\": 4, \"B\": 40, \"length\": {\"type\": \"uniform\", \"min\": 301, \"max\": 900}${1:+, $1}},
           \"schemes\": {\"fixed\": {}, \"variable\": {\"M\": 4}, \"multi\": {\"M\": 4}}, \"trials\": 4}" >c.json
}

ALL='"align": 8, "popularity": {"type": "zipf", "exponent": 1.2},
    "edits": {"flip": 2e-3, "splice": 3e-3, "insert": {"type": "uniform", "min": 0, "max": "20B"},
              "delete": {"type": "table", "values": [0, "3B", "50B"]}}'

@test "neutral keys give the paper's source" {
    with ""
    quietly c.json --out plain
    for keys in '"align": 1, "popularity": {"type": "zipf", "exponent": 0}, "edits": {"flip": 0, "insert": 8}' \
        '"popularity": {"type": "table", "weights": [2, 2, 2, 2]}, "edits": {"splice": 0.1}'; do
        with "$keys"
        quietly c.json --out neutral --fresh
        cmp plain/results.json neutral/results.json
    done
}

@test "a seed keeps drawing the same sequence" {
    with "$ALL"
    simulate sample c.json --packed >sequence.bin
    prints "2365916593 2396" cksum <sequence.bin
    with '"popularity": {"type": "table", "weights": [1, 0, 5, 2]}'
    simulate sample c.json --packed >sequence.bin
    prints "3632548557 3113" cksum <sequence.bin
}

@test "the list of blocks accounts for every bit of the sequence" {
    with "$ALL"
    simulate sample c.json >sequence.txt
    simulate sample c.json --blocks >blocks.csv
    /usr/bin/python3 - <<'END'
import csv, re
sequence, known, end, compared = open("sequence.txt").read().strip(), {}, 0, 0
for row in csv.DictReader(open("blocks.csv")):
    assert int(row["offset"]) == end and int(row["edits"]) == len(row["places"].split())
    bits = [int(bit) for bit in sequence[end:end + int(row["length"])]]
    end += int(row["length"])
    for place in re.findall(r"f(\d+)", row["places"]):
        bits[int(place)] ^= 1
    origins, at = [], 0
    for place, removed, inserted in re.findall(r"s(\d+)-(\d+)\+(\d+)", row["places"]):
        assert int(place) % 8 == int(removed) % 8 == int(inserted) % 8 == 0
        origins += list(range(at, int(place))) + [None] * int(inserted)
        at = int(place) + int(removed)
    origins += range(at, at + len(bits) - len(origins))
    for origin, bit in zip(origins, bits, strict=True):
        if origin is not None:
            compared += (row["symbol"], origin) in known
            assert known.setdefault((row["symbol"], origin), bit) == bit
assert end == len(sequence) and compared > end / 2
END
    fails 2 "does not go with --packed" sample c.json --blocks --packed
}

@test "no theorem applies, and the resolved config gives the same results" {
    for keys in "$ALL" '"align": "1B"' '"popularity": {"type": "table", "weights": [1, 0, 5, 2]}'; do
        with "$keys"
        quietly c.json --out first --fresh
        prints '["not_applicable"]' jq -c '[.points[].schemes[].checks[] | select(.name != "optimum").verdict] | unique' first/results.json
        jq '.plot = "map"' c.json >map.json
        fails 2 'plot: the map is of the paper' map.json
        jq .config first/results.json >resolved.json
        quietly resolved.json --out second --fresh --engine stream --threads 1
        cmp first/results.json second/results.json
        fails 2 "verify needs the paper's kind of source" verify c.json
    done
}

@test "popularity and align have a prediction, and edits have none" {
    with "$ALL"
    quietly c.json --out out
    holds out/results.json '[.points[].schemes[].predicted] | all(. == null)'
    fails 2 'there is no "predicted" M' c.json -M predicted
    jq '.plot = "accuracy"' c.json >accuracy.json
    fails 2 'plot: shows the prediction' accuracy.json
    echo '{"source": {"A": 2000, "B": 10000, "length": {"type": "uniform", "min": 4000, "max": 9000},
           "align": 8, "popularity": {"type": "zipf", "exponent": 0.7}}, "trials": 10}' >c.json
    quietly c.json -M predicted --out zipf
    holds zipf/results.json '.points[0].schemes | length == 3 and
        all(.predicted.reliable and ((.predicted.ratio - 1) / (.ratio.mean - 1) - 1 | fabs) < 0.1)'
}

@test "a checkpoint tells sources apart by every key" {
    for keys in '"edits": {"flip": 1e-3}' '"edits": {"flip": 2e-3}' '"align": 2' '"popularity": {"type": "zipf", "exponent": 1}'; do
        with "$keys"
        quietly c.json --out resumed
        quietly c.json --out fresh --fresh
        cmp resumed/results.json fresh/results.json
    done
}

@test "the keys are swept in order, and plotted against" {
    with '"align": [1, 8], "edits": {"flip": {"from": 1e-4, "to": 1e-2, "factor": 10}}'
    simulate c.json --out out --quiet
    prints '[[null,0.0001],[null,0.001],[null,0.01],[8,0.0001],[8,0.001],[8,0.01]]' \
        jq -c '[.points[].source | [.align, .edits.flip]]' out/results.json
    [ -s out/against_flip_1.svg ]
    [[ $(head -n 1 out/results.csv) == *,align,exponent,flip,splice && $(tail -n 1 out/results.csv) == *,8,0,0.01,0 ]]
    with '"popularity": {"type": "zipf", "exponent": {"from": 0, "to": 0.3, "step": 0.1}}'
    simulate c.json --out out --quiet
    prints '[null,0.1,0.2,0.3]' jq -c '[.points[].source.popularity.exponent]' out/results.json
    [ -s out/against_exponent.svg ]
}

@test "a sequence that is all deleted costs one bit" {
    with '"edits": {"splice": 1, "delete": 1}'
    prints "" simulate sample c.json
    quietly c.json --out out
    prints '[1]' jq -c '[.points[].schemes[].bits[]] | unique' out/results.json
}

@test "bad keys get one message each" {
    while IFS='|' read -r keys message; do
        with "$keys"
        fails 2 "$message" c.json --dry-run
    done <<'END'
"edits": {"flip": 1.5}|source.edits.flip: a chance must be from 0 to 1, not 1.5
"edits": {"splice": [0, -1e-3]}|source.edits.splice[1]: a chance must be from 0 to 1
"edits": {"flips": 0.1}|did you mean 'flip'
"edits": {"flip": {"from": 0, "to": 1, "factor": 2}}|cannot start at 0
"edits": {"flip": {"from": 0, "to": 1, "step": 1e-9}}|more than the limit
"edits": {"splice": 1, "insert": 1e9}|insertions take a block above the limit
"align": 8, "edits": {"splice": 0.2, "insert": 8}|more than one in every align = 8 bits
"align": 8, "edits": {"splice": 0.01, "delete": 12}|source.edits.delete: the length 12 is not a multiple of align = 8
"align": 1000|source.length: no length from 301 to 900 is a multiple of align = 1000
"align": 0|source.align: 0 is too small
"popularity": {"type": "zipf", "exponent": -1}|an exponent must be from 0 to 100, not -1
"popularity": {"type": "zipf"}|the key 'exponent' is missing
"popularity": {"type": "table", "weights": [1, 2]}|expected a list of A = 4 weights
"popularity": {"type": "table", "weights": [1, 2, -1, 1]}|a weight cannot be negative
"popularity": {"type": "table", "weights": [0, 0, 0, 0]}|positive, finite sum
END
}

# The rate is 7385 +- 23 bits, from 6000 trials. These 30 draw no long symbol, whose splices make up
# a twelfth of the surplus.
@test "a ratio's interval allows for the splices of a length that no trial drew" {
    cat >c.json <<'END'
{"source": {"A": 2, "B": 200, "length": {"type": "table", "values": [1000, 10000], "weights": [100, 1]},
            "edits": {"splice": 0.02, "delete": {"type": "uniform", "min": 0, "max": 1e9}}},
 "schemes": {"variable": {"M": 4}}, "trials": 30, "seed": 1}
END
    quietly c.json --out out
    # shellcheck disable=SC2016
    holds out/results.json '.points[0] | .entropy as $entropy | $entropy.estimate.mean < 0 and
        (.schemes[0].ratio | (.low | numbers) <= 7385 / $entropy.upper and 7385 / $entropy.lower <= .high)'
}

@test "where most splices fall in deleted bits, the ratio is what its rate and the bracket give" {
    cat >c.json <<'END'
{"source": {"A": 1, "B": 20, "length": {"type": "uniform", "min": 200, "max": 600},
            "edits": {"splice": 0.05, "delete": {"type": "uniform", "min": 0, "max": 600}}},
 "schemes": {"variable": {"M": 4}}, "trials": 60}
END
    for seed in 1 2 3; do
        quietly c.json --seed "$seed" --out out
        # shellcheck disable=SC2016
        holds out/results.json '.points[0] | .entropy as $entropy | .schemes[0] |
            (.ratio.mean * $entropy.upper / .rate.mean - 1 | fabs) < 1e-9 and
            (.ratio.low * ($entropy.upper + 1) / .rate.low - 1 | fabs) < 1e-9 and
            (.ratio.high * $entropy.lower / .rate.high - 1 | fabs) < 1e-9'
    done
}
