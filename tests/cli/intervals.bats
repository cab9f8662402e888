#!/usr/bin/env bats
# Intervals, "auto" and the best M, as a user meets them.

load common

# A symbol lacks an anchor in 7% of trials. Long runs of ordinary trials give R/R* = 5.2.
write_rare() {
    echo '{"source": {"A": 10, "B": 3000, "length": 2500}, "schemes": {"multi": {"M": 8}}, "seed": 4}' >c.json
}

@test "rare alphabets get strata, which the results and the table name, and bits stay as drawn" {
    write_rare
    run -0 simulate c.json --out out --no-plots
    [[ $output == *"in strata"* ]]
    holds out/results.json '.points[0].schemes[0] | .ratio.low < 5.2 and 5.2 < .ratio.high and
        .ratio.high - .ratio.low <= 0.2 * .ratio.mean and .strata.anchor == 8 and
        (.strata.list | (map(.chance) | add - 1 | fabs) < 1e-12 and (.[0].chance - 0.93 | fabs) < 0.01)'
    simulate sample c.json --trial 2 | simulate encode --text --scheme multi -M 8 >code
    holds out/results.json ".points[0].schemes[0].bits[2] == $(tr -d '\n' <code | wc -c)"
}

@test "strata do not depend on the engine or the threads, and come back from the checkpoint" {
    write_rare
    quietly c.json --out one --threads 1 --engine stream -M 8,best
    quietly c.json --out two --threads 2 --engine blocks -M 8,best
    cmp one/results.json two/results.json
    holds two/run.json '.encodings_in_strata > 0'
    quietly c.json --out two -M 8,best
    holds two/run.json '.encodings_computed == 0 and .encodings_in_strata == 0'
    cmp one/results.json two/results.json
}

@test "auto is the default, and is a count of 10 where that is enough" {
    echo '{"source": {"A": 500, "B": 5000, "length": 5000}}' >c.json
    quietly c.json --out default
    quietly c.json --out auto --trials auto
    quietly c.json --out ten --trials 10
    cmp default/results.json auto/results.json
    cmp default/results.json ten/results.json
}

@test "auto goes on until the interval is within 10%, and its config remakes it" {
    echo '{"source": {"A": 2, "B": 1000, "length": {"type": "uniform", "min": 2000, "max": 6000}}}' >c.json
    quietly c.json --out out
    holds out/results.json '.config.trials == "auto" and (.points[0] | .trials > 10 and
        .stopped == "precision" and (.schemes | all(.ratio | .high - .low <= 0.2 * .mean)))'
    jq .config out/results.json >again.json
    quietly again.json --out again
    cmp out/results.json again/results.json
}

@test "too few trials give no interval, but the reason and a count that gives one" {
    echo '{"source": {"A": 2, "B": 768, "length": 512}, "schemes": {"variable": {"M": 9}}}' >c.json
    run -0 simulate c.json --out out --trials 3 --no-plots
    [[ $output == *"no interval: rare alphabets"*"trials would do"* ]]
    holds out/results.json '.points[0].schemes[0] | [.rate, .ratio] |
        all(.low == null and .high == null and (.why | test("about [0-9]+ trials")))'
    needed=$(jq '.points[0].schemes[0].ratio.trials_needed' out/results.json)
    quietly c.json --out out --trials "$needed"
    holds out/results.json '.points[0].schemes[0].ratio | .low > 1 and (has("why") | not)'
}

@test "a tiny source is divided by its enumerated optimum" {
    echo '{"source": {"A": 2, "B": 5, "length": {"type": "table", "values": [1, 2], "weights": [1, 1]}},
           "schemes": {"fixed": {"D": 2}}, "trials": 100000}' >c.json
    quietly c.json --out out
    holds out/results.json '.points[0] | .optimum.lower == .optimum.upper and
        (.schemes[0].ratio | .low < 1.868 and 1.868 < .high and .high - .low < 0.01)'
}

@test "short symbols get their entropy, and no interval reaches below 1" {
    echo '{"source": {"A": 256, "B": 1000, "length": 8}, "schemes": {"variable": {"M": 8}}}' >c.json
    run -0 simulate c.json --out out --no-plots --trials 2
    [[ $output == *"entropy 8000.0 .. 8000.0 bits"* ]]
    holds out/results.json '.points[0].schemes[0].ratio | .low == 1 and .mean > 1'
}

@test "a precision that the bracket rules out is given up, and digits follow the bracket" {
    echo '{"source": {"A": 100, "B": 1000, "length": {"type": "uniform", "min": 500, "max": 1500}},
           "trials": {"max": 100000, "precision": 0.005}}' >c.json
    run -0 simulate c.json --out out --no-plots
    [[ $output == *"the entropy bracket limits the precision"* ]]
    [[ $output =~ D\ =\ 1000\ +9\.[0-9]\  ]]
    holds out/results.json '.points[0] | .stopped == "bracket" and .trials < 1000'
}

@test "the search names the values that it cannot tell from the best" {
    echo '{"source": {"A": 1e6, "B": 20, "length": 300}, "schemes": {"variable": {"M": "best"}}}' >c.json
    run -0 simulate c.json --out out --no-plots
    [[ $output == *"the search cannot tell M = "* ]]
    holds out/results.json '.points[0].schemes[0] | .search.ties - [.M + 1] != .search.ties'
}
