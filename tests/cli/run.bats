#!/usr/bin/env bats
load common

@test "results do not depend on threads, engine or SIMD" {
    write_campaign
    simulate c.json --out a --quiet --no-plots --threads 1
    for options in "--threads 2" "--threads 5 --engine blocks" "--engine stream" "--simd off"; do
        # shellcheck disable=SC2086
        simulate c.json --out b --fresh --quiet --no-plots $options
        cmp a/results.json b/results.json
        cmp a/results.csv b/results.csv
    done
    holds b/run.json '.simd == "portable" and (.wrong_count_probability | numbers) < pow(2; -30)'
}

@test "a trial that is split among threads gives the same results" {
    echo '{"source": {"A": 3000, "B": 9000, "length": {"type": "uniform", "min": 5e5, "max": 15e5}},
           "schemes": {"fixed": {}, "variable": {"M": [7, 10]}, "multi": {"M": [6, 18]}},
           "trials": 1}' >c.json
    simulate c.json --out a --quiet --no-plots --threads 1
    simulate c.json --out b --quiet --no-plots --threads 3
    cmp a/results.json b/results.json
    holds a/results.json '.points[0].schemes | all(.rate.low == null and .ratio.high == null)'
    holds a/results.json 'all(.points[0].schemes[].checks[]; .verdict != "holds")'
}

@test "a trial does not depend on the other points, schemes or trials" {
    write_campaign
    echo '{"source": {"A": 30, "B": 200, "length": {"type": "uniform", "min": 2000, "max": 6000}},
           "seed": 5}' >one.json
    simulate c.json --out a --quiet --no-plots
    simulate one.json --scheme multi -M 5 --trials 3 --out b --quiet --no-plots
    bits=$(jq -c '.points[0].schemes[0].bits' b/results.json)
    holds a/results.json ".points[1].schemes[] | select(.scheme == \"multi\" and .M == 5) |
        .bits[:3] == $bits"
    simulate one.json --scheme multi -M 5 --trials 3 --seed 6 --out b --quiet --no-plots
    holds b/results.json ".points[0].schemes[0].bits | length == 3 and . != $bits"
}

@test "results have their documented shape, and their config remakes them" {
    write_campaign
    run --separate-stderr simulate c.json --no-plots
    [[ $status == 0 && $output == *"R/R*"*verdict*"searched M = "* ]]
    holds results/c/results.json '.format == 1 and .partial == false and
        (.points | all((.entropy.lower | numbers) <= .entropy.upper and .entropy.estimate.mean > 0)) and
        ([.points[].schemes[]] | all((.bits | length) == .trials and
            ((if .strata then .strata.list | map(.chance * .rate) | add else .bits | add / length end)
                - .rate.mean | fabs) < 1e-6 and
            ((.breakdown | add) - .rate.mean | fabs) < 1e-6 and
            (.ratio.low | numbers) <= .ratio.mean and .ratio.mean <= .ratio.high and
            (.bounds | has("theorem") and has("coarse") and has("fine"))))'
    jq .config results/c/results.json >again.json
    simulate again.json --quiet --no-plots
    cmp results/c/results.json results/again/results.json
    rows=$(jq '[.points[].schemes[]] | length' results/c/results.json)
    prints $((rows + 1)) wc -l <results/c/results.csv
}

@test "the best M is the lowest of those searched, on trials of its own" {
    echo '{"source": {"A": 512, "B": 20000, "length": 512}, "trials": 3,
           "schemes": {"multi": {"M": "best"}}}' >c.json
    simulate c.json --out best --quiet --no-plots
    simulate c.json --out all --quiet --no-plots -M 1:12
    entry=$(jq -c '.points[0].schemes | min_by(.rate.mean) | [.M, .bits]' all/results.json)
    holds best/results.json ".points[0].schemes[0] | [.M, .bits] == $entry and
        .search.first_trial > 3 and (.search.M[0] | numbers) <= .M - 2 and .search.M[-1] >= .M + 2"
}

@test "trials stop at the precision or at the most allowed, and say which" {
    write_campaign
    simulate c.json --out out --quiet --no-plots
    holds out/results.json '.points[0] | .stopped == "precision" and .trials > 20 and
        .trials < 300 and (.schemes | all((.ratio.high - .ratio.low) / 2 <= 0.01 * .ratio.mean))'
    holds out/results.json '.points[2] | .stopped == "max" and .trials == 300'
}

@test "equal trials give an interval that has a width, and one trial gives none" {
    echo '{"source": {"A": 2, "B": 1, "length": 64}, "schemes": {"fixed": {}}}' >c.json
    quietly c.json --out out
    holds out/results.json '.points[0].schemes[0].rate | .mean == 78 and .low < 77 and .high > 79'
    quietly c.json --out out --trials 1
    holds out/results.json '.points[0].schemes[0] | .rate.low == null and .ratio.high == null and
        (.ratio.why | test("one trial")) and (.checks | all(.verdict == "inconclusive"))'
}

@test "a source outside the assumptions runs, and its checks say why they do not apply" {
    echo '{"source": {"A": 16, "B": 9, "length": 4}}' >c.json
    simulate c.json --out out --quiet
    holds out/results.json '[.points[0].schemes[].checks[] | select(.name != "optimum")] |
        all(.verdict == "not_applicable" and (.why | test("A <= 2")))'
}

@test "the command line overrides the config" {
    simulate "$ROOT/configs/tiny.json" --scheme multi --scheme fixed -M 2:6:2,theorem -D 4:16:x2 \
        --trials 2 --out out --quiet --no-plots
    holds out/results.json '[.points[0].schemes[] | .M // .D] == [4, 8, 16, 2, 4, 6]'
    fails 2 "-D: none of the schemes" "$ROOT/configs/tiny.json" --scheme multi -D 4
    fails 2 "-M: the range ends before it starts" "$ROOT/configs/tiny.json" -M 9:3
    fails 2 "did you mean '--threads'?" "$ROOT/configs/tiny.json" --thread 3
    fails 2 "--out: needs a value" "$ROOT/configs/tiny.json" --out
    fails 2 "did you mean 'bounds'?" bound c.json
    fails 2 "missing.json: cannot read" missing.json
}

@test "bounds gives the formulas alone, at any size" {
    echo '{"source": {"A": 1e8, "B": 1e9, "length": 1e6}}' >c.json
    simulate bounds c.json --out out --quiet
    holds out/results.json '.points[0] | .entropy.upper - .entropy.lower < 10 and
        (.schemes | all(.bounds.theorem > (.bounds.fine | numbers) and (has("bits") | not)))'
}

@test "what cannot fit is refused at once, and --dry-run shows it without writing" {
    echo '{"source": {"A": 1e9, "B": 4e9, "length": 1e7}, "schemes": {"multi": {"M": 5}}}' >c.json
    fails 1 "TiB of memory" c.json
    run simulate c.json --dry-run
    [[ $status == 0 && $output == *blocks*TiB*days* && ! -e results ]]
    head -c 1100000 /dev/zero | tr '\0' ' ' >large.json
    fails 2 "larger than the limit" large.json
}

@test "configs give the same results however they were saved, in any locale" {
    printf '{\n"title": "Größe ≤ 2",\n"source": {"A": 3, "B": 6, "length": 12}\n}\n' >c.json
    simulate c.json --out clean --quiet
    for encoding in UTF-16 UTF-16LE UTF-16BE UTF-32; do
        sed 's/$/\r/' c.json | iconv -f UTF-8 -t "$encoding" >saved.json
        simulate saved.json --out out --quiet --no-plots
        cmp clean/results.json out/results.json
    done
    LC_ALL=C silent simulate c.json --out out --quiet
    localedef -i de_DE -f UTF-8 ./de_DE.UTF-8
    prints 1,0 env LOCPATH=. LC_ALL=de_DE.UTF-8 printf %.1f 1
    LOCPATH=$PWD LC_ALL=de_DE.UTF-8 simulate c.json --out out --quiet
    for file in results.json results.csv ratios.dat ratios.svg; do
        cmp "clean/$file" "out/$file"
    done
}

@test "a tab in a title is written so that it does not read back as LaTeX" {
    printf '{"title": "a\tb \\\\t", "source": {"A": 2, "B": 2, "length": 8}}' >c.json
    simulate c.json --out out --quiet
    grep -qF '"a\u0009b \\t"' out/results.json
}
