# Comparing another build, which the caller wraps in a function `other`, with the one under test.

same_samples() {
    for config in "$BATS_TEST_DIRNAME"/configs/*.json; do
        for trial in 0 3; do
            simulate sample "$config" --trial "$trial" >expected
            other sample "$config" --trial "$trial" >actual
            [ -s expected ]
            cmp expected actual
        done
    done
}

# same_results COMPARE: `COMPARE A B` accepts the results.json of every config and engine.
same_results() {
    for config in "$BATS_TEST_DIRNAME"/configs/*.json; do
        for engine in blocks stream; do
            echo "$config, $engine"
            simulate "$config" --engine "$engine" --out expected --fresh --no-plots --quiet
            other "$config" --engine "$engine" --out actual --fresh --no-plots --quiet
            holds actual/results.json '.points[0].schemes[0].bits | length > 1'
            "$1" expected/results.json actual/results.json
        done
    done
}
