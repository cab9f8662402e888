#!/usr/bin/env bats
load ../cli/common
load compare

other() {
    qemu-aarch64 -L /usr/aarch64-linux-gnu -E "LD_LIBRARY_PATH=$AARCH64_LIBRARIES" \
        "$AARCH64_SIMULATE" "$@"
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

@test "aarch64 gives the same results, byte for byte" {
    same_results cmp
}
