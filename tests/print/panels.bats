#!/usr/bin/env bats
# Every kind of panel as it will be printed: a PDF 3.5 inches wide.
load ../cli/common

# fits_column PDF: it is 252 points wide, and its words are on the page, apart, and none is smaller
# than a superscript in 8.5-point type.
fits_column() {
    pdftotext -bbox "$1" words.html
    awk -F '"' -v file="$1" '
        function refuse(why) { print file ": " why ": " $0; failed = 1 }
        /<page / { height = $4; if ($2 != 252) refuse("wrong width") }
        /<word / {
            if ($2 < 0 || $4 < -1 || $6 > 252 || $8 > height) refuse("off the page")
            if ($8 - $4 < 7 && $6 - $2 < 7) refuse("too small")
            usual += ($8 - $4 > 9.4 && $8 - $4 < 9.6)
            for (i = 0; i < n; i++) {
                if ($2 < right[i] - 1 && left[i] < $6 - 1 && $4 < bottom[i] - 2 && top[i] < $8 - 2)
                    refuse("overlaps a word")
            }
            i = n++; left[i] = $2; top[i] = $4; right[i] = $6; bottom[i] = $8
        }
        END { exit failed || usual < 3 }' words.html
}

is_grey() {
    pdftoppm -r 30 "$1" | tail -n +4 | od -An -v -tu1 -w3 | awk '$1 != $2 || $2 != $3 { n++ } END { exit n > 0 }'
}

# prints_well PANELS ARGUMENT...: the results of that command have just these panels.
prints_well() {
    local expected=$1 file
    shift
    rm -rf out
    quietly "$@" --out out
    silent simulate plot out --panel all --grey --format pdf --quiet
    basename -s .pdf out/print/*.pdf | LC_ALL=C sort | prints "$expected" xargs
    for file in out/print/*.pdf; do
        fits_column "$file"
        is_grey "$file"
    done
}

@test "sweeps, measured and of the formulas alone" {
    prints_well "sweep_multi sweep_multi_parts sweep_variable sweep_variable_parts" \
        "$ROOT/configs/quick/anchor_sweep_small.json"
    prints_well "sweep_multi sweep_variable" bounds "$ROOT/configs/anchor_sweep.json"
    prints_well "ratios sweep_fixed sweep_fixed_parts" -A 50 -B 500 -L 4000 --scheme fixed \
        -D 8,100,101,1000,4000,4001,40000,40001,100000 --trials 3
    pdftotext out/print/sweep_fixed_parts.pdf - | prints 5 grep -cxE '101|4000[01]?|4001'
}

@test "curves, ratios and heat maps" {
    prints_well "against_B" "$ROOT/configs/quick/duplicate.json"
    prints_well "ratios" predict "$ROOT/configs/running_example.json"
    prints_well "against_B_0 against_B_1 heat_multi ratios" -A 10,30 -B 100,1000,3000 -L 500..900 \
        --scheme multi -M best --trials 3
}

@test "the prediction's figures, and those of files" {
    prints_well "map_multi map_variable" predict "$ROOT/configs/best_anchor_map.json"
    echo '{"plot": "accuracy", "source": {"A": 100, "B": 500, "length": 400}, "trials": 30}' >c.json
    prints_well "accuracy_errors accuracy_excess" c.json -M 3:6
    prints_well "tune_breakdown_multi tune_chunks_multi tune_dictionary tune_size" \
        tune "$ROOT/tests/data/format1" --scheme multi -M 2:8
}

@test "a figure in colour at its usual width fails these checks" {
    simulate "$ROOT/configs/tiny.json" --out out --quiet --format pdf
    run -1 is_grey out/ratios.pdf
    run -1 fits_column out/ratios.pdf
}
