# Timing ./simulate on the paper's source. A timer is a command that prints its seconds.
source bench/table.bash
export LC_ALL=C OMP_NUM_THREADS=2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# source_is A B [SHORTEST LONGEST]: writes the config that `simulate` runs, of one trial.
source_is() {
    local length="{\"type\": \"uniform\", \"min\": ${3:-5e5}, \"max\": ${4:-1.5e6}}"
    echo "{\"source\": {\"A\": $1, \"B\": $2, \"length\": $length}, \"trials\": 1}" >"$work/c.json"
}

# timed COMMAND...: a timer of the whole process.
timed() {
    local started=$EPOCHREALTIME
    /usr/bin/time -f "%M %U %S" -o "$work/usage" "$@" >/dev/null
    awk -v started="$started" -v now="$EPOCHREALTIME" 'BEGIN { print now - started }'
}

# The peak memory of what was timed last.
mib() {
    awk '{ print $1 / 1024 }' "$work/usage"
}

# Its time on all cores together.
cpu_seconds() {
    awk '{ print $2 + $3 }' "$work/usage"
}

# simulate ARGUMENT...: a timer.
simulate() {
    local out
    out=$(mktemp -d "$work/out.XXXXXX")
    timed ./simulate "$@" "$work/c.json" --out "$out" --no-plots --quiet
    rm -rf "$out"
}

# paired ROUNDS WHAT TARGET ONE OTHER: two timers, each given as one string, take turns so that both
# see the same machine. The pair with the median ratio counts.
paired() {
    local one other seconds reference
    read -ra one <<<"$4"
    read -ra other <<<"$5"
    for _ in $(seq "$1"); do
        seconds=$("${one[@]}")
        reference=$("${other[@]}")
        echo "$seconds $reference"
    done >"$work/pairs"
    read -r _ seconds reference < <(awk '{ print $1 / $2, $0 }' "$work/pairs" | sort -g |
        sed -n "$((($1 + 1) / 2))p")
    ratio_row "$2" "$seconds" "$reference" s "$3"
}
