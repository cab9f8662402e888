#!/usr/bin/env bats
load common

# Starts long.json into out, sends the signal once more trials are saved, and sets `status`.
interrupt_with() {
    local saved
    saved=$(stat -c %s out/checkpoint.bin 2>/dev/null || echo 100)
    env --default-signal=INT "$SIMULATE" long.json --out out --quiet 2>message 3>&- &
    wait_until larger_than out/checkpoint.bin $((saved + 3000))
    kill "-$1" $!
    status=0
    wait $! || status=$?
}

@test "after Ctrl-C, SIGTERM and SIGKILL the same command ends with the same results" {
    write_long_campaign
    quietly long.json --out whole
    for signal in INT TERM; do
        interrupt_with "$signal"
        [[ $status == 1 && $(<message) == *"interrupted; the same command goes on"* ]]
        holds out/results.json '.partial and (.points[0] | .stopped == "interrupted" and
            (.trials | numbers) < 1500)'
        grep -q PARTIAL out/ratios.svg
    done
    interrupt_with KILL
    interrupt_with KILL
    quietly long.json --out out
    cmp whole/results.json out/results.json
    holds out/run.json '.encodings_computed > 0 and .encodings_computed < 4500'
}

@test "a checkpoint cut or damaged anywhere gives the same results" {
    write_campaign
    quietly c.json --out whole
    size=$(stat -c %s whole/checkpoint.bin)
    mkdir out
    for kept in 0 9 28 40 $((size / 3)) $((size * 9 / 10)) $((size - 1)); do
        head -c "$kept" whole/checkpoint.bin >out/checkpoint.bin
        quietly c.json --out out
        cmp whole/results.json out/results.json
    done
    printf damage | dd of=out/checkpoint.bin bs=1 seek=$((size / 2)) conv=notrunc status=none
    quietly c.json --out out
    cmp whole/results.json out/results.json
    all=$(jq '.encodings_computed + .encodings_in_strata' whole/run.json)
    holds out/run.json ".encodings_computed + .encodings_in_strata | . > 0 and . < $all / 4"
}

@test "a write that fails keeps the old results, and the run goes on later" {
    write_campaign
    quietly c.json --out whole
    quietly c.json --out out --seed 1 --scheme fixed --trials 2
    cp out/results.json old.json
    (ulimit -f 2 && fails 1 "checkpoint.bin: cannot write" c.json --out out --quiet)
    cmp old.json out/results.json
    quietly c.json --out out
    cmp whole/results.json out/results.json
    silent find out -name '*.tmp'
}

@test "more trials or settings compute only what is new, and an edit reuses nothing wrong" {
    config() { echo "{\"source\": {\"A\": $1, \"B\": 50, \"length\": $2}}" >c.json; }
    computes() {
        local count=$1
        shift
        quietly c.json --scheme multi --out out "$@"
        holds out/run.json ".encodings_computed == $count"
        quietly c.json --scheme multi --out alone --fresh "$@"
        cmp out/results.json alone/results.json
    }
    config 5 300
    computes 8 -M 3,4 --trials 4
    computes 0 -M 4,3 --trials 2
    computes 4 -M 3,4 --trials 6
    computes 9 -M 3:5 --trials 7 --engine stream
    computes 2 -M 3 --trials 2 --seed 2
    config '[4, 5]' 300
    computes 2 -M 3 --trials 2
    config 5 '{"type": "table", "values": [300, 400], "weights": [1, 2]}'
    computes 2 -M 3 --trials 2
    config 5 '{"type": "table", "values": [300, 400], "weights": [2, 1]}'
    computes 2 -M 3 --trials 2
    run -0 simulate c.json --scheme multi -M 3 --trials 2 --out out --dry-run
    [[ $output == *" done "* ]]
    quietly c.json --scheme multi -M 3 --trials 2 --out out --fresh
    holds out/run.json '.encodings_computed == 2'
}

@test "a second run into a folder is refused" {
    write_long_campaign
    "$SIMULATE" long.json --trials 1e6 --out out --quiet --no-plots 2>/dev/null 3>&- &
    wait_until test -f out/checkpoint.bin
    refused=0
    fails 1 "another run is using this folder" long.json --out out --fresh || refused=$?
    kill $!
    wait $! || true
    [ "$refused" = 0 ]
}

@test "a checkpoint of an unknown format is left alone" {
    mkdir out
    echo "dedup-simulate checkpoint 99" | tee out/checkpoint.bin >kept
    fails 2 "not a checkpoint that this version can read" "$ROOT/configs/tiny.json" --out out
    cmp kept out/checkpoint.bin
}

@test "the stored samples of format 1 open whole" {
    cp -r "$ROOT/tests/data/format1" out
    simulate plot out --quiet
    [ -s out/sweep_0.svg ]
    jq .config out/results.json >c.json
    quietly c.json --out out
    holds out/run.json '.encodings_computed == 0'
    quietly c.json --out fresh
    stored=$(jq -c '[.points[].schemes[].bits]' "$ROOT/tests/data/format1/results.json")
    holds out/results.json "[.points[].schemes[].bits] == $stored"
    holds fresh/results.json "[.points[].schemes[].bits] == $stored"
}
