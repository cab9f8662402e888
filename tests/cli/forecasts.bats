#!/usr/bin/env bats
# What the program says of itself: the memory that it will need, and its chance of a wrong count.
load common

# forecast_is_close ARGUMENT...: beyond what an idle run takes, the peak memory is from 0.4 to 1.3
# times the first figure of --dry-run. A forecast too low ends in a killed run, and one too high
# refuses a run that fits.
forecast_is_close() {
    simulate "$@" --threads 1 --out out --dry-run >outlook
    forecast=$(sed -n '2s/.* \([0-9.]*\) MiB .*/\1/p' outlook)
    simulate "$@" --threads 1 --out out --quiet --no-plots
    share=$(jq -s "(.[0].peak_memory_bytes - .[1].peak_memory_bytes) / ($forecast * 1048576)" \
        out/run.json idle/run.json)
    echo "$*: $share of $forecast MiB"
    jq -en "0.4 <= $share and $share <= 1.3"
    rm -r out
}

measure_idle_run() {
    if ldd "$SIMULATE" | grep libasan; then
        skip "the sanitizer's own memory hides the program's"
    fi
    echo '{"source": {"A": 2, "B": 2, "length": 300}, "trials": 1}' >idle.json
    simulate idle.json --threads 1 --out idle --quiet --no-plots
}

@test "each engine takes about the memory that it forecasts" {
    measure_idle_run
    varying='"length": {"type": "uniform", "min": 500, "max": 1500}'
    # In turn the most goes to blocks out of step, seams, short chunks, and the list of chunks.
    while read -r scheme source; do
        echo "{\"source\": {$source}, \"schemes\": {$scheme}, \"trials\": 1}" | tee c.json
        forecast_is_close c.json --engine blocks
        forecast_is_close c.json --engine stream
    done <<END
"fixed":{} "A": 2e4, "B": 4e5, $varying
"variable":{"M":7} "A": 1e9, "B": 1e5, "length": 1000
"variable":{"M":5} "A": 500, "B": 1000, "length": 1e5
"multi":{"M":4} "A": 10, "B": 3e5, "length": 500
END
}

@test "the whole of a run takes about the memory of a dry run's total, whatever there is most of" {
    measure_idle_run
    # In turn points, rows, encodings, and entries that hold only the place of their chunk.
    while read -ra flags; do
        simulate "${flags[@]}" --threads 1 --out out --dry-run >outlook
        forecast=$(sed -n 's/^In all.* and \([0-9.]*\) MiB of memory.*/\1/p' outlook)
        quietly "${flags[@]}" --threads 1 --out out
        holds out/run.json ".peak_memory_bytes / ($forecast * 1048576) | 1 / 1.5 < . and . < 1.5"
        rm -r out
    done <<'END'
-A 2:11 -B 101:200 -L 1000 --trials 2 --scheme fixed
-A 2 -B 2:21 -L 40 --trials 1 --scheme fixed -D 41:190
-A 2 -B 2 -L 40 --trials 4e4 --scheme fixed -D 40:43
-A 2000 -B 4000 -L 64KiB --trials 1 --chunker fastcdc:avg=128B
END
}

@test "a dry run says how long a precision may take to reach" {
    config='{"source": {"A": 1e5, "B": 1e6, "length": 1e6}, "trials": {"min": 10, "max": 1e5, "precision": 1e-9}}'
    run -0 simulate - --dry-run --threads 1 <<<"$config"
    [[ $output =~ estimate:\ [0-9]+\ s\ .*Up\ to\ [0-9.]+\ (h|days), ]]
    run -0 simulate - --dry-run --trials 10 <<<"$config"
    [[ $output != *"Up to"* ]]
}

@test "tune takes about the memory that it forecasts, on data that never repeats" {
    measure_idle_run
    echo '{"source": {"A": 1, "B": 1, "length": 1.6e8}}' >c.json
    simulate sample c.json --packed >file
    forecast_is_close tune file --scheme fixed -D 256
    forecast_is_close tune file --scheme multi -M 5
}

# With K = 30, V = 256 * 200 and W = 30 * 1000 + V, docs/engines.md sums to 1.4e9 / 2^T for M = 5,
# and T = 62 is the least that brings this within 2^-31.
@test "wrong_count_probability is the documented sum, 0 for exact counts, and null for none" {
    echo '{"source": {"A": 30, "B": 200, "length": 1000}, "schemes": {"variable": {"M": 5}},
           "trials": 3}' >c.json
    silent simulate c.json --engine blocks --out out --quiet --no-plots
    holds out/run.json '.wrong_count_probability - (81200 * 81200 / 2 / 32768 + 51200 * 51200 / 2 +
        512 * 81200) / pow(2; 62) | . * pow(2; 64) | . >= 100 and . <= 10000'
    simulate c.json --engine blocks --out out --quiet --no-plots
    holds out/run.json 'has("wrong_count_probability") and .wrong_count_probability == null'
    simulate c.json --engine stream --out out --quiet --no-plots --fresh
    holds out/run.json '.wrong_count_probability == 0'
    run -0 env FAULT=risk "$FAULTY_SIMULATE" c.json --engine blocks --out out --quiet --no-plots --fresh
    [[ $output == *"warning: "*"chance of a wrong count"*" 2.3e-09" ]]
}

@test "for tune it is the chance that two fingerprints of 128 bits are equal" {
    seq 20000 >file
    simulate tune file --scheme fixed -D 256,512 --out out --quiet --no-plots
    pairs=$(jq '[.points[0].schemes[].dictionary | . * . / 2] | add' out/results.json)
    holds out/run.json "$pairs > 1e6 and .wrong_count_probability == $pairs / pow(2; 128)"
}

@test "a run that lacks the memory for one pass takes more, and gives the same results" {
    require_limits
    measure_idle_run
    source=(-A 1e4 -B 1.5e6 -L 5e3..15e3 --trials 1)
    quietly "${source[@]}" --threads 1 --out free
    holds free/run.json '.peak_memory_bytes > 100000 * 1024'
    under -d 100000 forecast_is_close "${source[@]}"
    under -d 100000 quietly "${source[@]}" --threads 2 --out limited
    cmp free/results.json limited/results.json
}
