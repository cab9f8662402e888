#!/usr/bin/env bash
# The speed of the byte chunkers, and the coder digests beside real borg repositories.
# Usage: bench/files/chunkers.sh KERNELS FILE, from the top of the tree, where KERNELS is the build
# of chunkers.c and FILE the headers that run.sh leaves. Fails if digests is off by more than 5%.
set -euo pipefail
export LC_ALL=C
source bench/table.bash
kernels=$1 data=$2
work=$(mktemp -d build/bench-chunkers.XXXXXX)
trap 'rm -rf "$work"' EXIT
export BORG_BASE_DIR=$PWD/$work/borg BORG_UNKNOWN_UNENCRYPTED_REPO_ACCESS_IS_OK=yes

"$kernels" "$data" >"$work/speeds"
printf '\nGB/s on one core, in the cache, at chunks of about 8 KiB:\n'
awk '{ row = sprintf("%-8s %-8s", $1, $2) }
    row != last { printf "%s  %s", last ? "\n" : "", row; last = row }
    { printf "  %s %7.2f", $3, $4 } END { print "\n" }' "$work/speeds"

# speed DATA CHUNKER [PATH]: without a path, that of the last one, which the program chooses.
speed() {
    grep "^$1 $2 ${3:-}" "$work/speeds" | tail -n 1 | cut -d' ' -f4
}

ratio_heading
for kind in random headers; do
    for goal in fastcdc:2 ae:3 ram:12; do
        ratio_row "Speed on $kind, ${goal%:*} / plain fastcdc" "$(speed "$kind" "${goal%:*}")" \
            "$(speed "$kind" fastcdc plain)" GB/s ">= ${goal#*:}"
    done
done

# borg takes the logarithms of min, max and avg, and then the window, all in bytes.
missed=0
for parameters in 10,23,13,4095 8,23,10,255 6,23,8,63; do
    IFS=, read -r min max avg window <<<"$parameters"
    rm -rf "$work/repository"
    borg init --encryption none "$work/repository"
    borg create --compression none --chunker-params "buzhash,$parameters" \
        "$work/repository::headers" "$data"
    real=$(du -sb "$work/repository" | cut -f1)
    ./simulate tune "$data" --coder digests --out "$work/tune" --no-plots --quiet --chunker \
        "buzhash:min=$((1 << min))B,avg=$((1 << avg))B,max=$((1 << max))B,window=${window}B" >/dev/null
    counted=$(jq '.points[0].schemes[0].bits[0] / 8' "$work/tune/results.json")
    ratio_row "Size at avg = $((1 << avg)) B, digests / borg's repository" "${counted}e-6" "${real}e-6" MB \
        "0.95-1.05"
    ((20 * counted >= 19 * real && 20 * counted <= 21 * real)) || missed=1
done
((missed == 0)) || { echo "digests misses borg's size by more than 5%" >&2 && exit 1; }
