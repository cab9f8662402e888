#!/usr/bin/env bash
# Speed and memory on the paper's source, each figure against a reference from the same run.
# Usage: bench/model/run.sh KERNELS, from the top of the tree. Needs an idle machine and 8 GiB.
set -euo pipefail
shopt -s inherit_errexit
source bench/model/timing.bash
kernels=$1

# trial_of A B: a timer.
trial_of() {
    source_is "$1" "$2"
    simulate
    mib >"$work/mib_$1_$2"
}

# growth NAME A B
growth() {
    paired 3 "Ten times $1 / the running example" "<= 10" "trial_of $2 $3" "trial_of 1e5 1e6"
    ratio_row "  memory" "$(<"$work/mib_$2_$3")" "$(<"$work/mib_1e5_1e6")" MiB "<= 10"
}

# two_processes ARGUMENT...: a timer of two runs at once on one thread each, for each run. They share
# nothing, so this is as much as the machine gains from its second core.
two_processes() {
    local first second
    simulate --threads 1 "$@" >"$work/first" &
    second=$(simulate --threads 1 "$@")
    wait $!
    first=$(<"$work/first")
    awk -v a="$first" -v b="$second" 'BEGIN { print (a + b) / 4 }'
}

# scaling WHAT LEAST ARGUMENT...
scaling() {
    local options=${*:3}
    paired 11 "$1" ">= $2" "simulate --threads 1 $options" "simulate --threads 2 $options"
    paired 11 "  the machine's gain, from two separate processes" "" \
        "simulate --threads 1 $options" "two_processes $options"
}

# multi_at M: a timer.
multi_at() {
    simulate --scheme multi -M "$1"
    mib >"$work/multi_$1_mib"
}

# short_anchor WHAT M MOST_TIMES MOST_MIB
short_anchor() {
    paired 3 "$1, M = $2 / M = 9" "<= $3" "multi_at $2" "multi_at 9"
    ratio_row "  memory / $4 MiB" "$(<"$work/multi_$2_mib")" "$4" MiB "<= 1"
}

whole_sweep() {
    cp configs/anchor_sweep.json "$work/c.json"
    simulate --trials 1
    mib >"$work/sweep_mib"
}

sweep_one_by_one() {
    source_is 1e5 1e6
    for setting in variable:{8..20} multi:{6..20}; do
        simulate --scheme "${setting%:*}" -M "${setting#*:}"
    done | awk '{ sum += $1 } END { print sum }'
}

# Each of these kernels passes over 2^29 bytes on one core.
rate() {
    "$kernels" "$1" | awk '{ print 2 ^ 29 / $1 / 1e9 }'
}

ratio_heading

source_is 1e5 1e6
paired 5 "Running example, one trial / its floor" "<= 2" simulate "$kernels floor"
ratio_row "  memory / 256 MiB" "$(mib)" 256 MiB "< 1"
scaling "  one thread / two" 1.8
source_is 3 6 12 13
scaling "A million tiny trials, one thread / two" 1.8 --trials 1e6

growth B 1e5 1e7
growth A 1e6 1e6

source_is 1e5 1e6
paired 7 "Variable-length, M = 20 / M = 10" "<= 1" \
    "simulate --scheme variable -M 20" "simulate --scheme variable -M 10"
paired 7 "Multi-chunk, M = 20 / M = 9" "<= 1" \
    "simulate --scheme multi -M 20" "simulate --scheme multi -M 9"
paired 3 "The M sweep, one trial / its 28 settings one by one" "<= 0.5" whole_sweep sweep_one_by_one
ratio_row "  memory / 8 GiB" "$(<"$work/sweep_mib")" 8192 MiB "< 1"

short_anchor "Multi-chunk" 6 4 2048
source_is 1e4 1e5
short_anchor "A tenth of A and B, multi-chunk" 5 30 1000

source_is 1e3 1e4
paired 3 "10^10 bits on one thread, stream engine / blocks engine" "" \
    "simulate --threads 1 --engine stream" "simulate --threads 1 --engine blocks"
for scheme in fixed variable multi; do
    scaling "  stream with $scheme alone, one thread / two" 1.6 --engine stream --scheme "$scheme"
done

source_is 1e8 1e9
paired 3 "simulate bounds at B = 10^9 / one second" "< 1" "simulate bounds" "echo 1"

ratio_row "Anchor scan at M = 10 / memcpy of the same buffer" "$(rate scan)" "$(rate memcpy)" GB/s \
    ">= 0.5"
philox=$(rate generate-philox)
ratio_row "Generating symbols / Philox alone" "$(rate generate)" "$philox" GB/s
ratio_row "  with the portable kernel" "$(rate generate-portable)" "$philox" GB/s
