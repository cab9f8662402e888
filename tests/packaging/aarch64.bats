#!/usr/bin/env bats
load ../cli/common
load compare

other() {
    qemu-aarch64 -L /usr/aarch64-linux-gnu -E "LD_LIBRARY_PATH=$AARCH64_LIBRARIES" \
        "$AARCH64_SIMULATE" "$@"
}

# The same keys, texts and whole numbers, and other numbers within 1e-12 of each other: Debian's
# arm64 GSL fuses multiplications and additions, which moves the last digit of fits and intervals.
nearly_equal() {
    jq -n -r --slurpfile a "$1" --slurpfile b "$2" '
        def fraction: type == "number" and (. != floor or fabs > 9007199254740992);
        def near($x; $y): ($x | fraction) and ($y | fraction) and
            ($x - $y | fabs) <= 1e-12 * ($x | fabs);
        [$a[0] | tostream] as $left | [$b[0] | tostream] as $right |
        range([$left, $right] | map(length) | max) as $i | $left[$i] as $x | $right[$i] as $y |
        select($x != $y and ($x[0] != $y[0] or (near($x[1]; $y[1]) | not))) |
        "\($x) against \($y)"' >differences || return
    head differences
    [ ! -s differences ]
}

@test "the comparison allows a last digit and nothing else" {
    echo '{"bits": [10000000000000], "low": 0.5, "verdict": "holds"}' >a.json
    sed 's/0\.5/0.5000000000000001/' a.json >b.json
    nearly_equal a.json b.json
    for change in 's/0]/1]/' 's/0]/0, 1]/' 's/0\.5/0.50000000001/' 's/0\.5/null/' s/holds/vacuous/ s/low/high/; do
        sed "$change" a.json >b.json
        run ! nearly_equal a.json b.json
    done
}

@test "aarch64 draws the same sequences" {
    same_samples
}

@test "aarch64 writes the same codes" {
    simulate sample "$BATS_TEST_DIRNAME/configs/table.json" >sequence
    for scheme in "fixed -D900" "variable -M5" "multi -M6"; do
        read -ra setting <<<"$scheme"
        simulate encode --text --scheme "${setting[@]}" <sequence >expected
        other encode --text --scheme "${setting[@]}" <sequence | cmp - expected
        other decode --text --scheme "${setting[@]}" <expected | cmp - sequence
    done
}

@test "aarch64 gives the same counts and verdicts, and other numbers to 12 digits" {
    same_results nearly_equal
}
