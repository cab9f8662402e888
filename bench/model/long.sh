#!/usr/bin/env bash
# The two longest benchmarks, each run once. Usage: bench/model/long.sh, from the top of the tree.
# Needs an idle machine and 20 GiB.
set -euo pipefail
shopt -s inherit_errexit
source bench/model/timing.bash

# once WHAT SECONDS GIB ARGUMENT...: a run that is held to that much memory, against its two limits.
once() {
    local seconds
    seconds=$(ulimit -d $(($3 << 20)) && simulate "${@:4}")
    ratio_row "$1 / $2 s" "$seconds" "$2" s "<= 1"
    ratio_row "  memory / $3 GiB" "$(mib)" $(($3 << 10)) MiB "<= 1"
    ratio_row "  cores busy" "$(cpu_seconds)" "$seconds" s
}

ratio_heading
source_is 1e5 1e6
once "Running example, multi-chunk at M = 5" 150 10 --scheme multi -M 5
source_is 1e7 1e9
once "A = 10^7, B = 10^9" 1200 20
