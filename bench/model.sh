#!/usr/bin/env bash
# Speed and memory on the paper's source, each figure against a reference from the same run.
# Usage: bench/model.sh KERNELS, from the top of the tree. Needs an idle machine and 8 GiB.
set -euo pipefail
export LC_ALL=C OMP_NUM_THREADS=2
kernels=$1
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# source_is A B [LENGTH]: writes the config that `measure` runs, of one trial.
source_is() {
    local length=${3:-'{"type": "uniform", "min": 5e5, "max": 1.5e6}'}
    echo "{\"source\": {\"A\": $1, \"B\": $2, \"length\": $length}, \"trials\": 1}" >"$work/c.json"
}

# measure REPEATS ARGUMENT...: sets `seconds`, the least wall time of the whole process, and `mib`.
measure() {
    local repeats=$1 started
    shift
    for _ in $(seq "$repeats"); do
        rm -rf "$work/out"
        started=$EPOCHREALTIME
        /usr/bin/time -f %M -o "$work/memory" \
            ./simulate "$@" "$work/c.json" --out "$work/out" --no-plots --quiet
        echo "$started $EPOCHREALTIME $(<"$work/memory")"
    done >"$work/times"
    read -r seconds mib < <(awk '{ t = $2 - $1; if (NR == 1 || t < least) least = t }
        END { print least, $3 / 1024 }' "$work/times")
}

# row WHAT VALUE REFERENCE UNIT [TARGET]
row() {
    awk -v what="$1" -v a="$2" -v b="$3" -v unit="$4" -v target="${5:-}" 'BEGIN {
        printf "%-58s %7.2f  %-9s %.4g / %.4g %s\n", what, a / b, target, a, b, unit }'
}

# paired WHAT TARGET OPTION ONE OTHER ARGUMENT...: two values of an option take turns, so that both
# see the same machine, and the median pair counts.
paired() {
    local what=$1 target=$2 option=$3 values=("$4" "$5") value one other
    shift 5
    for _ in 1 2 3 4 5 6 7; do
        for value in "${values[@]}"; do
            measure 1 "$option" "$value" "$@"
            printf '%s ' "$seconds"
        done
        echo
    done >"$work/pairs"
    read -r one other < <(awk '{ print $1 / $2, $0 }' "$work/pairs" | sort -g |
        awk 'NR == 4 { print $2, $3 }')
    row "$what" "$one" "$other" s "$target"
}

printf '%-58s %7s  %-9s %s\n' "" ratio target measured

source_is 1e5 1e6
measure 3
trial=$seconds trial_mib=$mib
row "Running example, one trial / its floor" "$trial" "$("$kernels" floor)" s "<= 2"
row "  memory / 256 MiB" "$trial_mib" 256 MiB "< 1"
paired "  one thread / two" ">= 1.8" --threads 1 2
row "  the same for the floor, which shares nothing" "$(OMP_NUM_THREADS=1 "$kernels" floor)" \
    "$("$kernels" floor)" s

source_is 1e5 1e7
measure 2
row "Ten times B / the running example" "$seconds" "$trial" s "<= 10"
row "  memory" "$mib" "$trial_mib" MiB "<= 10"
source_is 1e6 1e6
measure 2
row "Ten times A / the running example" "$seconds" "$trial" s "<= 10"
row "  memory" "$mib" "$trial_mib" MiB "<= 10"

source_is 3 6 '{"type": "uniform", "min": 12, "max": 13}'
paired "A million tiny trials, one thread / two" ">= 1.8" --threads 1 2 --trials 1e6

source_is 1e5 1e6
paired "Variable-length, M = 20 / M = 10" "<= 1" -M 20 10 --scheme variable
paired "Multi-chunk, M = 20 / M = 9" "<= 1" -M 20 9 --scheme multi
alone=()
for setting in variable:{8..20} multi:{6..20}; do
    measure 2 --scheme "${setting%:*}" -M "${setting#*:}"
    alone+=("$seconds")
    [[ $setting != multi:6 ]] || row "Multi-chunk at M = 6, memory / 4 GiB" "$mib" 4096 MiB "< 1"
done
cp configs/anchor_sweep.json "$work/c.json"
measure 2 --trials 1
row "The M sweep, one trial / its 28 settings one by one" "$seconds" \
    "$(printf '%s\n' "${alone[@]}" | awk '{ sum += $1 } END { print sum }')" s "<= 0.5"
row "  memory / 8 GiB" "$mib" 8192 MiB "< 1"

source_is 1e3 1e4
measure 3 --engine blocks --threads 1
blocks=$seconds
measure 3 --engine stream --threads 1
row "10^10 bits on one thread, stream engine / blocks engine" "$seconds" "$blocks" s

source_is 1e8 1e9
measure 3 bounds
row "simulate bounds at B = 10^9 / one second" "$seconds" 1 s "< 1"

# The remaining kernels each pass over 2^29 bytes on one core.
rate() {
    "$kernels" "$1" | awk '{ print 2 ^ 29 / $1 / 1e9 }'
}
row "Anchor scan at M = 10 / memcpy of the same buffer" "$(rate scan)" "$(rate memcpy)" GB/s ">= 0.5"
philox=$(rate generate-philox)
row "Generating symbols / Philox alone" "$(rate generate)" "$philox" GB/s
row "  with the portable kernel" "$(rate generate-portable)" "$philox" GB/s
