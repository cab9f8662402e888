#!/usr/bin/env bats
# The prediction, as the commands report it.
load common

write_config() {
    echo '{"source": {"A": 1000, "B": 5000, "length": {"type": "uniform", "min": 1000, "max": 3000}},
           "schemes": {"fixed": {}, "variable": {"M": 6}, "multi": {"M": 5}}, "trials": 4}' >c.json
}

@test "predict gives what bounds gives, and the prediction that a run has" {
    write_config
    simulate predict c.json --quiet --no-plots
    simulate bounds c.json --quiet --no-plots
    simulate c.json --quiet --no-plots
    diff <(jq 'del(.points[].schemes[].predicted)' results/c_predicted/results.json) \
        <(jq . results/c_bounds/results.json)
    diff <(jq '.points[].schemes[].predicted' results/c_predicted/results.json) \
        <(jq '.points[].schemes[].predicted' results/c/results.json)
    holds results/c/results.json '.points[0].schemes | length == 3 and all(.predicted.reliable and
        (.predicted.breakdown | keys) == (.breakdown | keys) and
        ((.predicted.breakdown | add) / .predicted.rate - 1 | fabs) < 1e-12 and
        ((.predicted.ratio - 1) / (.ratio.mean - 1) - 1 | fabs) < 0.03)'
    [ ! -e results/c_predicted/checkpoint.bin ]
}

@test "the table and the CSV have it in columns of its own, and bounds has none in its table" {
    write_config
    run -0 simulate predict c.json --out out --no-plots
    ratio=$(jq '.points[0].schemes[1].predicted.ratio' out/results.json)
    [[ $output =~ interval\ +predicted && $output =~ M\ =\ 6\ +-\ +-\ +$(printf %.4f "$ratio") ]]
    [[ $output != *"not reliable"* ]]
    [[ $(head -n 1 out/results.csv) == *,predicted_rate,predicted_ratio,*,predicted_reliable ]]
    [[ $(sed -n 3p out/results.csv) == *",$ratio,"*,true ]]
    run -0 simulate bounds c.json --out out --no-plots
    [[ $output != *predicted* ]]
}

@test "a prediction for two symbols is marked, and another chunker has none" {
    echo '{"source": {"A": 2, "B": 300, "length": 1000},
           "schemes": {"multi": {"M": 3}, "mine": {"chunker": "gear", "M": 4}}}' >c.json
    run -0 simulate predict c.json --out out --no-plots
    [[ $output =~ [0-9]\?\  && $output == *"? not reliable"* ]]
    holds out/results.json '.points[0].schemes | .[0].predicted.reliable == false and
        (.[1] | has("predicted") | not)'
    [[ $(sed -n 2p out/results.csv) == *,false && $(sed -n 3p out/results.csv) == *,,,,,,,, ]]
}

@test "the predicted M has the lowest predicted rate, and the search for the best starts there" {
    write_config
    simulate predict c.json --scheme variable,multi -M 1:14,predicted --out out --quiet --no-plots
    holds out/results.json '.points[0].schemes | group_by(.scheme) | length == 2 and
        all(min_by(.predicted.rate).chosen_as == ["predicted", "listed"])'
    simulate c.json --scheme variable,multi -M predicted,best --out out --quiet --no-plots
    holds out/results.json '.points[0].schemes | length == 2 and
        all(.chosen_as == ["best", "predicted"] and .search.M == [range(.M - 2; .M + 3)])'
}

@test "it reaches a source that no machine could count" {
    echo '{"source": {"A": 1e8, "B": 1e9, "length": {"type": "uniform", "min": 5e5, "max": 1.5e6}},
           "schemes": {"variable": {"M": "predicted"}, "multi": {"M": "predicted"}}}' >c.json
    simulate predict c.json --out out --quiet --no-plots
    holds out/results.json '.points[0].schemes | map(.M) == [11, 7] and
        all(.predicted.reliable and 1 < .predicted.ratio and .predicted.ratio < .bounds.bracket)'
}

# The second block of a sweep's data is its predicted line.
line_of() {
    awk -v RS='\n\n\n' 'NR == 2' "$1" | grep -v '^#'
}

@test "a sweep's line covers M = 1 to 20, apart from the counts, and only where it is reliable" {
    write_config
    simulate c.json --scheme multi -M 4:6 --out out --quiet
    simulate predict c.json --scheme multi -M 1:20 --out all --quiet --no-plots
    diff <(jq '.points[0].predicted_by_M.multi' out/results.json) \
        <(jq '.points[0].schemes | map(.predicted.ratio)' all/results.json)
    diff <(line_of out/sweep.dat | cut -f 1) <(seq 20)
    grep -q 'predicted, not measured' out/sweep.svg
    cp out/sweep.svg first.svg
    simulate plot out --quiet
    cmp first.svg out/sweep.svg

    echo '{"source": {"A": 3, "B": 50, "length": 300}, "trials": 2}' >few.json
    simulate few.json --scheme multi -M 4:6 --out out --quiet
    holds out/results.json '.points[0].predicted_by_M.multi | length == 20 and all(. == null)'
    run -1 grep predicted out/sweep.svg
}

@test "the plot of accuracy has the reliable predictions, and takes the place of the others" {
    echo '{"plot": "accuracy", "source": {"A": [3, 100], "B": 500, "length": 400}, "trials": 30,
           "schemes": {"variable": {"M": [3, 4, 5]}}}' >c.json
    simulate c.json --out out --quiet
    prints out/accuracy.svg find out -name '*.svg'
    grep -q '3 of 6 settings' out/accuracy.svg
    simulate c.json --trials 1 --out out --quiet
    grep -q '0 of 6 settings' out/accuracy.svg
}

@test "the map agrees with the rows, frames what was measured, and is redrawn from the results" {
    echo '{"plot": "map", "trials": 2, "schemes": {"multi": {"M": "predicted"}},
           "source": {"A": 200, "B": 800, "length": {"type": "uniform", "min": 512, "max": 1536}}}' >c.json
    simulate c.json --out out --quiet
    holds out/results.json '(.predicted_map | length == 90) and
        (.predicted_map | map(select(.scheme == "multi" and .B == 800 and .mean_length == 1024) |
        [.M, .ratio])) == (.points[0].schemes | map([.M, .predicted.ratio]))'
    prints 1 grep -c ': [0-9.]*"$' out/map.dat
    cp out/map.svg first.svg
    simulate plot out --quiet
    cmp first.svg out/map.svg
    simulate predict c.json --out out --quiet
    run -1 grep ': [0-9.]*"$' out/map.dat
}

@test "the shipped config of random sources is what its script prints" {
    "$ROOT/scripts/random_sources.sh" 24 | diff - "$ROOT/configs/prediction_accuracy.json"
}
