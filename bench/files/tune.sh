#!/usr/bin/env bash
# Times the default sweep of tune against its plain twin, which measures each setting apart, and
# checks that every code has the same length in both.
# Usage: bench/files/tune.sh TWIN DATA [ROUNDS], from the top of the tree. TWIN is apart.c, built.
set -euo pipefail
export LC_ALL=C OMP_NUM_THREADS=2
source bench/table.bash
twin=$1 data=$2 rounds=${3:-3}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# measure NAME COMMAND...: adds a line of its seconds, CPU seconds and KiB to the file NAME.
measure() {
    /usr/bin/time -f '%e %U %S %M' -a -o "$work/$1" "${@:2}"
}

# least NAME EXPRESSION: of the fields of those lines, in awk.
least() {
    awk "{ value = $2 } NR == 1 || value < best { best = value } END { print best }" "$work/$1"
}

# The two take turns, so that a change in the load falls on both.
for _ in $(seq "$rounds"); do
    measure twin "$twin" "$data" >"$work/bits"
    measure tune ./simulate tune "$data" --out "$work/out" --fresh --no-plots --quiet
    jq '.points[0].schemes[].bits[0]' "$work/out/results.json" | cmp - "$work/bits"
done

# The target is a quarter of the time of tune at commit 30da767. The twin works as that did, but with
# faster cuts, and takes 0.78 of its CPU time.
# shellcheck disable=SC2016 # the fields are awk's
{
    ratio_row "Time of default tune / each setting apart" "$(least tune '$1')" \
        "$(least twin '$1')" s "<= 0.32"
    ratio_row "  CPU time" "$(least tune '$2 + $3')" "$(least twin '$2 + $3')" s
    ratio_row "  memory" "$(least tune '$4 / 1024')" "$(least twin '$4 / 1024')" MiB "<= 1"
}
