#!/usr/bin/env bats
load ../cli/common
load compare

other() {
    "$CLANG_SIMULATE" "$@"
}

@test "a clang build draws the same sequences" {
    readelf -p .comment "$CLANG_SIMULATE" | grep clang
    same_samples
}

@test "a clang build writes the same results.json, byte for byte" {
    same_results cmp
}
