#!/usr/bin/env bash
# Times another implementation of the experiment against this one.
# Usage: bench/model/baseline.sh PROGRAM, from the top of the tree. PROGRAM runs one trial, given
# A B SHORTEST LONGEST fixed|variable|multi D_OR_M SEED.
set -euo pipefail
shopt -s inherit_errexit
source bench/model/timing.bash
baseline=$1

# encoder ROUNDS SHORTEST LONGEST SCHEME FLAG VALUE
encoder() {
    source_is 2e3 2e4 "$2" "$3"
    paired "$1" "  $4 $5 $6, lengths $2 to $3" ">= 2" "timed $baseline 2e3 2e4 $2 $3 $4 $6 1" \
        "simulate --threads 1 --engine stream --scheme $4 $5 $6"
}

ratio_heading
echo "2 * 10^10 bits on one thread, baseline / stream engine"
encoder 7 5e5 1.5e6 fixed -D 1000000
encoder 7 5e5 1.5e6 variable -M 10
encoder 7 5e5 1.5e6 multi -M 9
encoder 7 1e6 1e6 fixed -D 1000000
encoder 3 5e5 1.5e6 fixed -D 1000
encoder 3 5e5 1.5e6 multi -M 6

# The baseline takes minutes, so it runs once, and our trials come before, between and after.
source_is 1e5 1e6
{
    simulate --threads 2 >&3
    timed "$baseline" 1e5 1e6 5e5 1.5e6 variable 10 1
    simulate --threads 2 >&3
    timed "$baseline" 1e5 1e6 5e5 1.5e6 multi 9 1
    simulate --threads 2 >&3
} >"$work/theirs" 3>"$work/ours"
ratio_row "Running example, its variable and multi / our slowest trial" \
    "$(awk '{ sum += $1 } END { print sum }' "$work/theirs")" "$(sort -g "$work/ours" | tail -1)" s \
    ">= 150"
