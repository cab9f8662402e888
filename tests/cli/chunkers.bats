#!/usr/bin/env bats
# The chunkers of storage systems and the coder digests, in every command (docs/chunkers.md).
load common

BYTE_CHUNKERS=(fastcdc repmax rabin buzhash ae ram)

# 60 kB in which a random part occurs three times, at offsets that differ.
write_data() {
    awk 'BEGIN { srand(1); for (i = 0; i < 20000; i++) printf "%02X", rand() * 256 }' |
        basenc --base16 -d >part
    { cat part && printf x && cat part && printf yz && cat part; } >data
}

write_config() {
    echo '{"source": {"A": 4, "B": 30, "length": {"type": "uniform", "min": "2KiB", "max": "4KiB"}'"$1"'},
           "schemes": {"mine": {"chunker": "ae", "coder": "digests", "avg": "512B"}}, "trials": 2}' >c.json
}

@test "chunk lists offsets, lengths and hashes that cover the file" {
    write_data
    for chunker in "${BYTE_CHUNKERS[@]}" gear zeros fixed; do
        simulate chunk data --chunker "$chunker:avg=512B" >list
        awk '$1 != at + 0 || length($3) != 32 { exit } { at += $2 } END { exit at != 60003 }' list
        simulate chunk --chunker "$chunker:avg=512B" --simd off <data | cmp - list
        simulate tune data --chunker "$chunker:avg=512B" --out out --quiet --no-plots
        holds out/results.json ".points[0].schemes[0] | .chunks == $(wc -l <list) and
            .dictionary == $(cut -d' ' -f2,3 list | sort -u | wc -l)"
    done
    # What xxhsum -H2 prints for these bytes.
    prints "0 3 06b05ab6733a618578af5f94892f3950" simulate chunk --chunker ram:window=8B < <(printf abc)
    simulate chunk --scheme fixed -D 13 < <(printf abc) | cut -d' ' -f1,2 >list
    prints $'0 1.625\n1.625 1.375' cat list
    prints "" simulate chunk /dev/null --chunker fastcdc:avg=8KiB
    fails 2 "absent: cannot read" chunk absent --chunker fastcdc:avg=8KiB
}

@test "chunk cuts a file of many blocks where tune does" {
    write_data
    for _ in {1..12}; do cat data; done >long
    for chunker in repmax:min=100kB fastcdc:avg=1KiB ram:window=300kB; do
        simulate tune long --chunker "$chunker" --out out --quiet --no-plots
        simulate chunk long --chunker "$chunker" | cut -d' ' -f2 | sort -n >lengths
        holds out/results.json ".points[0].schemes[0] | .chunks == $(wc -l <lengths) and
            .longest_chunk == 8 * $(tail -n 1 lengths)"
    done
}

@test "each chunker finds the repeats, in a container of the size that tune gives" {
    write_data
    for chunker in "${BYTE_CHUNKERS[@]}"; do
        for coder in single multi; do
            simulate encode data --chunker "$chunker:avg=256B" --coder "$coder" -o - >data.dup
            simulate decode data.dup -o - | cmp - data
            (($(wc -c <data.dup) < 25000))
        done
    done
    simulate tune data --chunker repmax:avg=300B --coder multi --out out --quiet --no-plots
    holds out/results.json ".points[0].schemes[0].container_bytes ==
        $(simulate encode data --chunker repmax:avg=300B --coder multi -o - | wc -c)"
}

@test "stored containers of these chunkers open" {
    simulate decode "$ROOT/tests/data/container_fastcdc.dup" -o plain
    prints 3303 wc -c <plain
    for chunker in "${BYTE_CHUNKERS[@]}"; do
        simulate decode "$ROOT/tests/data/container_$chunker.dup" -o - | cmp - plain
    done
}

@test "digests counts what a store holds, and has no code" {
    write_data
    simulate tune data --chunker buzhash:avg=1KiB --coder digests --out out --quiet --no-plots
    size=$(simulate chunk data --chunker buzhash:avg=1KiB |
        awk '!seen[$3]++ { size += $2 + 98 } { size += 40 } END { print size }')
    holds out/results.json ".points[0].schemes[0] | .bits == [8 * $size] and .container_bytes == null"
    fails 2 "digests only counts bits" encode data --chunker buzhash:avg=1KiB --coder digests -o x
}

@test "tune --chunker all sweeps every chunker, against the mean that occurs" {
    write_data
    simulate tune data --chunker all --out out --quiet
    holds out/results.json '.points[0].schemes | (group_by(.chunker) | length == 9 and
        all(length >= 8 and (map(.mean_chunk) | min < 8 * 512 and max > 8 * 16384))) and
        all((.mean_chunk * .chunks / 8 | round) == 60003)'
    [[ -s out/tune_size.svg ]]
}

@test "a source whose blocks start at any bit is run, with one warning" {
    write_config
    simulate c.json --chunker all:avg=512B --out out --no-plots --quiet 2>messages
    prints 1 grep -c warning messages
    tr '\n' ' ' <messages | grep -q 'gear, fastcdc, .* ram can cut only at whole bytes.*"align": 8'
    holds out/results.json '.points[0].schemes | length == 9 and all(.ratio.mean > 1)'
    for options in "--scheme multi" "--chunker zeros:M=5"; do
        # shellcheck disable=SC2086
        simulate c.json $options --out out --no-plots --quiet 2>messages
        [[ ! -s messages ]]
    done
    write_config ', "align": 8, "edits": {"splice": 1e-4, "insert": "2B", "delete": "1B"}'
    simulate c.json --out out --no-plots --quiet 2>messages
    [[ ! -s messages ]]
    for source in '"length": 8000:0' '"length": 8001:1' '"length": 8000, "edits": {"flip": 1e-3}:0' \
        '"length": 8000, "edits": {"splice": 1e-3, "insert": 3}:1' \
        '"length": 8000, "edits": {"splice": 1e-3, "delete": 8}:1' \
        '"length": {"type": "table", "values": [800, 1600], "weights": [1, 1]}:0' \
        '"length": {"type": "table", "values": [800, 1004, 1600], "weights": [1, 1, 1]}:1'; do
        echo "{\"source\": {\"A\": 2, \"B\": 3, ${source%:*}}}" >c.json
        simulate c.json --chunker gear:M=4 --dry-run >/dev/null 2>messages
        [[ $(grep -c warning messages) == "${source##*:}" ]]
    done
}

@test "a source's rows have the mean chunk that occurs, and the count of the code" {
    write_config ', "align": 8'
    simulate c.json --chunker fastcdc:avg=256B --out out --no-plots --quiet
    bits=0 chunks=0
    for trial in 0 1; do
        simulate sample c.json --trial "$trial" >sequence
        bits=$((bits + $(tr -cd 01 <sequence | wc -c)))
        chunks=$((chunks + $(simulate chunk --text --chunker fastcdc:avg=256B <sequence | wc -l)))
    done
    code=$(simulate encode --text --chunker fastcdc:avg=256B <sequence)
    holds out/results.json ".points[0].schemes[0] | .mean_chunk == $bits / $chunks and
        .bits[1] == ${#code}"
    head -n 1 out/results.csv | grep -q ',mean_chunk'
}

@test "avg alone gives the usual proportions, and patterns of 64 bits stay exact" {
    write_config ', "align": 8'
    simulate c.json --chunker all:avg=8KiB --out out --no-plots --quiet
    holds out/results.json '.points[0].schemes | map({(.chunker): .parameters}) | add |
        .fastcdc == {avg: 65536, min: 16384, max: 524288, level: 1, seed: 0} and
        .rabin.polynomial == "17349423945073011" and .buzhash.window == 8 * 2047 and
        .ae.window == 8 * 7937 and .gear.M == 13 and .zeros.M == 15 and .fixed.D == 65536'
    grep -q ',17349423945073011,' out/results.csv
    simulate c.json --chunker buzhash:avg=8KiB,min=1KiB --out out --no-plots --quiet
    holds out/results.json '.points[0].schemes[0].parameters.window == 8 * 4095'
    simulate c.json --chunker fastcdc:avg=64B,128B,256B,seed=0xFFFFFFFFFFFFFFFF,0xfffffffffffffffe \
        --out out --quiet
    jq .config out/results.json >again.json
    /usr/bin/python3 -m jsonschema --instance again.json "$ROOT/configs/config.schema.json"
    simulate again.json --out again --quiet --no-plots
    cmp out/results.json again/results.json
    simulate plot again
    grep -q 18446744073709551614 again/gallery.json
}

@test "parameters that contradict each other get one message" {
    touch file
    while read -r setting message; do
        fails 2 "$message" chunk file --chunker "$setting"
    done <<'END'
fastcdc:min=9KiB,avg=8KiB,max=4KiB fastcdc+single: min is above max
fastcdc:min=9KiB,avg=8KiB min is above avg
fastcdc:avg=8KiB,max=4KiB avg is above max
fastcdc:avg=32B avg has no mask
fastcdc:avg=32MiB avg has no mask
fastcdc:avg=128B,level=3 avg has no mask
fastcdc:min=2KiB needs a value for avg
rabin:avg=3000B must be a power of two
rabin:avg=1KiB,min=32B min: 32B is too small
rabin:avg=1KiB,polynomial=0x11B the degree of polynomial
buzhash:avg=1KiB,min=2KiB,max=1KiB min is above max
buzhash:avg=8GiB the hash has 32 bits
ae:window=2KiB,max=1KiB window is above max
ae:window=2KiB,avg=1KiB avg stands for window
ram:avg=64B no window gives ram a mean of 512 bits
repmax:min=1001 not whole bytes
all:avg=1KiB takes one chunker
END
    write_config
    sed -i 's/"avg": "512B"/"avg": "512B", "window": 800/' c.json
    fails 2 "schemes.mine.avg: stands for window, which is given too" c.json
    sed -i 's/"avg": "512B"/"max": 80/' c.json
    fails 2 "c.json:2: schemes.mine: window is above max" c.json
}

@test "sweeps of several chunkers are drawn against their mean chunks, a panel for each coder" {
    write_config ', "align": 8'
    simulate c.json --chunker ae:avg=128B:512B:x2,fastcdc:avg=128B:512B:x2 --coder single,digests \
        --out out --quiet
    for text in "coder single" "coder digests" "fastcdc+digests" "mean chunk length"; do
        grep -q "$text" out/chunkers.svg
    done
    jq '.points[0].schemes[].mean_chunk / 8' out/results.json | xargs printf '%.3f\n' | sort >means
    grep '^[0-9]' out/chunkers.dat | cut -f1 | xargs printf '%.3f\n' | sort | cmp - means
    simulate c.json --chunker ae:avg=128B:512B:x2 --out alone --quiet
    [[ -s alone/sweep.svg && ! -e alone/chunkers.svg ]]
}
