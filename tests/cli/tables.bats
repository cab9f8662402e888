#!/usr/bin/env bats
# Tables fit 80 columns, or the terminal's width, and lose no figure to do so.
load common

# The words that have a digit, each once, but for a heading.
figures_in() {
    tr -s ' ' '\n' <"$1" | grep '[0-9]' | grep -v 95% | sort -u
}

# fits ARGUMENT...: at each width, the output has the figures that it has with room to spare.
fits() {
    COLUMNS=1000 simulate "$@" --no-plots --out out | grep -v 'available\|Up to' >wide
    figures_in wide >expected
    [ -s expected ]
    for width in '' 60 100; do
        COLUMNS=$width simulate "$@" --no-plots --out out >narrow
        cat narrow
        LC_ALL=C.UTF-8 wc -L <narrow >longest
        holds longest ". <= ${width:-80}"
        figures_in narrow >found
        silent comm -23 expected found
    done
    rm -rf out
}

write_wide_config() {
    cat >c.json <<'END'
{"title": "重複排除の実験。重複排除の実験。重複排除の実験。重複排除の実験。重複排除の実験。重複排除の実験。",
 "source": [{"A": 3, "B": 50, "length": 100000},
            {"A": 20, "B": 40, "length": {"type": "uniform", "min": 4000, "max": 12000}, "align": 8,
             "popularity": {"type": "zipf", "exponent": 1.5}, "edits": {"flip": 1e-5, "splice": 1e-4, "insert": 64}}],
 "schemes": {"fixed": {}, "variable": {"M": ["theorem", "optimized", 5, 6, 7]}, "multi": {"M": "theorem"},
             "a scheme with about as long a name as any scheme can have: 重":
                 {"chunker": "gear", "M": 4, "max_chunk": [1024, 2048]}},
 "trials": 3}
END
}

@test "the tables of run, bounds, predict and a dry run fit" {
    write_wide_config
    fits c.json
    fits bounds c.json
    fits predict "$ROOT/configs/running_example.json"
    fits c.json --dry-run
}

@test "the table of tune fits" {
    seq 5000 >"a file with quite a long name, for a file"
    fits tune a\ file* -M 4,5 -D 4KiB,8KiB
}

@test "the audit and the diagrams fit" {
    unset COLUMNS
    {
        simulate verify -A 2 -B 3 -L 8 --trials 2 --quick
        simulate diagram --no-plots
        simulate diagram --no-plots --scheme fixed -D 150 "$(printf %0400d 1)"
        simulate diagram --no-plots --scheme variable -M 1 "$(printf %0400d 1)"
    } >printed
    LC_ALL=C.UTF-8 prints 80 wc -L <printed
}

@test "a table that has room is in one part, and a terminal gives its own width" {
    arguments=("$ROOT/configs/tiny.json" --out out --no-plots)
    COLUMNS=200 simulate "${arguments[@]}" >wide
    prints 1 grep -c '^  scheme  *setting  *R/R\* .* verdict$' wide
    env -u COLUMNS script -qec "stty cols 50; $(printf '%q ' "$SIMULATE" "${arguments[@]}") 2>/dev/null" /dev/null </dev/null |
        tr -d '\r' >shown
    COLUMNS=50 simulate "${arguments[@]}" | cmp - shown
    run -1 cmp -s wide shown
}
