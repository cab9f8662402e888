#!/usr/bin/env bats
load common

# draws CONFIG FIGURE...: the run warns of nothing, and makes just these well-formed figures.
draws() {
    echo "$1" >c.json
    shift
    silent simulate c.json --out out --quiet
    basename -s .svg out/*.svg | prints "$*" xargs
    xmllint --noout --nonet out/*.svg
}

@test "each kind of sweep gets its plots, and the earlier ones go" {
    source='"A": 20, "B": 100, "length": 400'
    draws "{\"source\": {$source}, \"trials\": 1}" ratios
    draws "{\"source\": {$source}, \"schemes\": {\"multi\": {\"M\": {\"from\": 1, \"to\": 14}}}}" sweep
    draws "{\"source\": {$source}, \"schemes\": {\"fixed\": {\"D\": [1, 20, 400, 8000]}}}" ratios sweep
    draws '{"source": {"A": [5, 9, 20], "B": 100, "length": 400}}' against_A ratios
    draws '{"source": {"A": 9, "B": 100, "length": [300, 310]}}' against_length ratios
    grep -q '>304<' out/against_length.svg
    draws '{"source": {"A": [5, 9], "B": [10, 100, 1000], "length": 400}}' against_B_0 against_B_1 heat
    holds out/results.json '.fits | length == 6 and all((.slope.low | numbers) < .slope.high)'
    draws '{"source": {"A": [1, 2], "B": 1, "length": 1}, "trials": 1}' against_A ratios
}

@test "the fitted slope is that of the data" {
    echo '{"source": {"A": 2, "B": [1e3, 1e4, 1e5], "length": 300}, "trials": 2,
           "schemes": {"variable": {"M": 3}}}' >c.json
    simulate c.json --out out --quiet --no-plots
    holds out/results.json '(.points | map(.schemes[0].ratio.mean | log10) | (.[2] - .[0]) / 2) -
        .fits[0].slope.mean | fabs <= 5.1e-10'
}

@test "users' text stays text in plots and in the index" {
    # shellcheck disable=SC2016
    text='`touch ran` $(touch ran) "a" '\''b'\'' @x <b>&amp; x_1^{2} \ 5% é ]]>'
    jq -n --arg text "$text" '{title: $text, description: $text, source: {A: [3, 4], B: 9,
        length: 20}, predictions: {fixed: $text}}' >c.json
    folder='all/|<o "ut'\'' #1'
    simulate c.json --out "$folder" --quiet --format pdf,png
    for figure in ratios against_A; do
        shown=$(xmllint --nonet --xpath 'string(/)' "$folder/$figure.svg")
        [[ $shown == *"${text%>}"* ]]
        [[ -s $folder/$figure.pdf && -s $folder/$figure.png ]]
    done
    simulate index all --quiet
    prints "$text" xmllint --html --xpath 'string(//section/h2)' all/index.html 2>/dev/null
    grep -q 'src="./%7C%3Co%20%22ut%27%20%231/ratios.svg"' all/index.html
    silent find . -name ran
}

@test "a user's name is not taken for a formula in the index" {
    echo '{"source": {"A": 3, "B": 9, "length": 200}, "trials": 3, "schemes": {
        "256B": {"chunker": "zeros", "M": 3}, "L - 2^M": {"chunker": "zeros", "M": 4}}}' >c.json
    simulate c.json --out all/2L --quiet
    simulate c.json --out all/3D --quiet --seed 2
    simulate compare all/2L all/3D --out all/both --quiet
    simulate index all --quiet
    for name in 256B "L - 2^M" 3D; do
        xmllint --html --xpath "//td/text()[contains(., '$name')]" all/index.html 2>/dev/null
    done
    grep -q '<math>' all/index.html
    [[ $(<all/index.html) != *@('<mn>256</mn><mi>B'|'<mi>L</mi><mo form="infix">−'|'<mn>3</mn><mi>D')* ]]
}

@test "plot and the script beside a figure both redraw it" {
    simulate "$ROOT/configs/tiny.json" -M 1:4 --out out --quiet
    mv out/sweep.svg first.svg
    simulate plot out/results.json --quiet
    cmp first.svg out/sweep.svg
    rm out/sweep.svg
    (cd out && gnuplot sweep.gp)
    cmp first.svg out/sweep.svg
    fails 2 "not a results.json" plot out/run.json
    head -c 500 out/results.json >cut.json
    fails 2 "not valid JSON" plot cut.json
}

@test "the formulas alone plot, null bounds included" {
    echo '{"source": {"A": [2, 1000], "B": 1e4, "length": {"type": "uniform", "min": 9e3,
           "max": 11e3}}}' >c.json
    silent simulate bounds c.json -M 1:20 --out out --quiet
    xmllint --noout --nonet out/sweep_0.svg out/sweep_1.svg out/against_A.svg
}

@test "without gnuplot the results are still written, with one warning" {
    run env PATH=/nonexistent "$SIMULATE" "$ROOT/configs/tiny.json" -M 1:4 --out out --quiet
    [[ $status == 0 && ${#lines[@]} == 1 && $output == *"gnuplot is not installed"* ]]
    [[ -s out/results.json && -s out/sweep.gp && ! -e out/sweep.svg ]]
}

@test "a gnuplot that writes nothing is noticed" {
    mkdir bin
    printf '#!/bin/sh\n' >bin/gnuplot
    chmod +x bin/gnuplot
    PATH=$PWD/bin:$PATH fails 1 "gnuplot could not draw it" "$ROOT/configs/tiny.json" --out out
    [ -s out/results.json ]
}

@test "plot redraws the figures of tune" {
    simulate tune "$ROOT/docs" -M 3:6 -D 64,512 --out out --quiet
    mv out/tune_size.svg first.svg
    simulate plot out --quiet
    cmp first.svg out/tune_size.svg
}

@test "the edge of a sweep is not called best, nor a value within noise of its neighbour" {
    echo '{"source": {"A": 20, "B": 1000, "length": 2000}, "trials": 20}' >c.json
    simulate c.json --scheme multi -M 7:10 --out out >table
    grep -qF "multi: lowest tried at M = 7; a smaller M may do better" table
    grep -qF "a smaller M may do better" out/sweep.svg
    run -1 grep -w best table out/sweep.svg out/gallery.json
    simulate c.json --scheme variable -M 2:4 --out out >table
    grep -qF "variable: lowest tried at M = 4; a larger M may do better" table
    simulate c.json --scheme fixed -D 1999:2001 --out out >table
    grep -qx "  fixed: best at D = 2000" table
    simulate c.json --scheme fixed -D 1999:2001 --trials 1 --out out >table
    grep -qx "  fixed: best at D = 2000; it cannot be told apart from D = 1999 or 2001" table
    simulate tune "$ROOT/tests/data/format1/results.json" --scheme multi -M 4:7 --out files >table
    grep -qF "multi: lowest tried at M = 4; a smaller M may do better" table
    run -1 grep -w best table files/*.svg files/gallery.json
}
