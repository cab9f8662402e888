#!/usr/bin/env bats
# What tune makes of files as people have them.
load common

# tune ARGUMENT...: in chunks of 4 KiB, into out.
tune() {
    simulate tune --no-plots --out out --scheme fixed -D 4KiB "$@"
}

source_is() {
    holds out/results.json ".points[0].source | del(.bits, .xxh3) == $1"
}

# Root too obeys permissions without the two capabilities that override them.
obeying_permissions() {
    if [[ $EUID == 0 ]]; then
        setpriv --bounding-set=-dac_override,-dac_read_search "$@"
    else
        "$@"
    fi
}

# after_listing COMMAND ARGUMENT...: runs the command once tune has listed its inputs, while it
# waits for a pipe that comes before them.
after_listing() {
    mkfifo gate
    eval "$1" >gate 3>&- &
    tune --quiet gate "${@:2}"
    wait $!
    rm gate
}

@test "with --per-file a copy is found wherever it starts, and without it the flag is mentioned" {
    mkdir top
    noise 1000000 | tee top/a >top/b
    run -0 tune top
    [[ $output == *"--per-file"* ]]
    holds out/results.json '.points[0].schemes[0] | .share > 1 and .dictionary == 489'
    run -0 tune top --per-file
    [[ $output != *"--per-file"* ]]
    holds out/results.json '.config.per_file and (.points[0].schemes[0] | .container_bytes == null
        and .chunks == 490 and .dictionary == 245 and .bits == [47 + 490 + 8e6 + 245 * 8])'
    run -0 tune top/a
    [[ $output != *"--per-file"* ]]
}

@test "a file counts once, however many names it has" {
    mkdir -p top/sub
    noise 9000 >top/a
    ln top/a top/b
    ln top/a top/sub/c
    run -0 tune top --per-file
    [[ $output == *"2 hard links"* ]]
    source_is '{files: 1, bytes: 9000, hard_links: 2}'
    tune top/sub top top/a
    source_is '{files: 1, bytes: 9000, hard_links: 4}'
}

@test "--exclude and its key leave out names, paths and folders" {
    mkdir -p top/{cache,src/cache,src/lib}
    size=1
    for file in a.o a,b cache/x src/cache/y src/b.o src/lib/cache src/lib/c.c; do
        head -c $size /dev/zero >"top/$file"
        size=$((2 * size))
    done
    while read -r left_out globs; do
        read -ra words <<<"$globs"
        tune top "${words[@]/#/--exclude=}"
        holds out/results.json ".points[0].source.bytes == 127 - $left_out"
    done <<'END'
17 *.o
2 a,b
44 cache
12 cache/
8 src/cache
96 top/*/lib/*
0 s*.c
83 *.o a,b c.?
END
    echo '{"files": "top", "exclude": ["*.o"], "per_file": true, "skip_unreadable": false}' >c.json
    tune --config c.json --exclude cache/
    holds out/results.json '.points[0].source.bytes == 98 and .config.per_file and
        .config.exclude == ["*.o", "cache/"]'
    run -0 tune top --exclude nothing --quiet
    [[ $output == *"no path matches"* ]]
    while IFS='|' read -r members message; do
        echo "{$members}" >bad.json
        fails 2 "bad.json:1: $message" bad.json
    done <<'END'
"files": "a", "exclude": [""]|exclude[0]: the pattern is empty
"files": "a", "per_file": 1|per_file: expected true or false
"files": {"hex": "6100"}|files.hex: expected two hexadecimal digits
"exclude": "a"|exclude: goes only with 'files'
END
}

@test "files that change or vanish are named, and the run goes on" {
    mkdir top
    for name in gone grows piped rewritten same shrinks; do
        echo 123456789 >"top/$name"
    done
    touch -d yesterday top/*
    run -0 after_listing '{ rm top/gone top/piped && mkfifo top/piped && echo >>top/grows &&
        echo 987654321 >top/rewritten && : >top/shrinks; }' top
    for name in grows rewritten shrinks; do
        [[ $output == *"top/$name changed"* ]]
    done
    [[ $output == *"top/gone has vanished"* && $output != *same* ]]
    source_is '{files: 5, bytes: 31, vanished: ["top/gone", "top/piped"],
        changed: ["top/grows", "top/rewritten", "top/shrinks"]}'
}

@test "all that is unreadable is named before any work, or skipped and listed" {
    mkdir -p top/closed
    echo 123 | tee top/a top/closed/b top/secret >/dev/null
    chmod 0 top/closed top/secret
    run -2 obeying_permissions "$SIMULATE" tune top --out out
    [[ ${lines[0]} == *"top/closed: cannot read: Permission denied" ]]
    [[ ${lines[1]} == *"top/secret: cannot read: "*--skip-unreadable* && ! -e out ]]
    run -0 obeying_permissions "$SIMULATE" tune top --out out --skip-unreadable --quiet --no-plots
    chmod 700 top/closed
    [[ $output == *"top/closed cannot be read"*"top/secret cannot be read"* ]]
    source_is '{files: 1, bytes: 4, unreadable: ["top/closed", "top/secret"]}'
    fails 2 "typo: cannot read" tune top/a typo --skip-unreadable --out out
}

@test "a read that fails in the middle of the work stops it only without --skip-unreadable" {
    failing=/sys/class/net/lo/speed # it can be opened, but has no value
    [ -e $failing ] || skip "there is no $failing"
    echo 123 | tee a >b
    fails 2 "$failing: cannot read: Invalid argument" tune a $failing b --out out
    tune a $failing b --skip-unreadable
    source_is "{files: 2, bytes: 8, unreadable: [\"$failing\"]}"
}

@test "a path may be of any length and depth" {
    deep=top$(printf '/%099d' {1..100})
    mkdir -p "$deep"
    find top -empty -execdir sh -c 'echo 12345 >"$1/file"' sh {} \;
    for path in top "$deep/file"; do
        under -n 64 tune "$path"
        source_is '{files: 1, bytes: 6}'
    done
    jq .config out/results.json >c.json
    simulate c.json --out again --no-plots
    cmp out/results.json again/results.json
    simulate encode "$deep/file" --scheme fixed -D 8 | prints 12345 simulate decode
    rm -r top
}

@test "a name that is not UTF-8 is kept, and its config runs again" {
    echo 123 >$'caf\xe9'
    tune $'caf\xe9' --exclude $'\xff*'
    iconv -f UTF-8 -t UTF-8 out/results.json out/run.json out/results.csv >/dev/null
    holds out/results.json '.config.files == [{hex: "636166e9"}] and
        .config.exclude == [{hex: "ff2a"}] and .points[0].label == "caf\\xe9, 4 B"'
    jq .config out/results.json >c.json
    simulate c.json --out again --no-plots
    cmp out/results.json again/results.json
    command=$(jq -r .command out/run.json)
    bash -c "$command"
    cmp out/results.json again/results.json
    run -0 after_listing $'rm caf\xe9' $'caf\xe9'
    [[ $output == *'caf\xe9 has vanished'* ]]
    source_is '{files: 1, bytes: 0, vanished: [{hex: "636166e9"}]}'
}

teardown() {
    [[ -z ${device:-} ]] || losetup --detach "$device"
}

@test "a block device has a size, and is read as a file is" {
    noise 3145728 >image
    device=$(losetup --find --show --read-only image) || skip "no loop device can be had"
    run -0 tune "$device" --dry-run
    [[ $output == *"For 3.0 MiB"* ]]
    tune "$device"
    found=$(jq -c '.points[0] | [.source, .schemes]' out/results.json)
    tune image --fresh
    holds out/results.json ".points[0] | [.source, .schemes] == $found"
    simulate encode "$device" --scheme variable -M 12 | simulate decode | cmp - image
}

@test "a pipe that outgrows ulimit -v loses only its finest settings" {
    require_limits
    noise 6000000 >file
    under -v 200000 simulate tune --out out --no-plots --threads 2 < <(cat file) 2>messages
    grep -q "fixed, D = 32 bits .* is left out: .*ulimit -v" messages
    holds out/results.json '.partial and (.points[0].schemes | length >= 35)'
    simulate tune file --out whole --no-plots -D 512:524288:x2 -M 6:16
    holds out/results.json "[.points[0].schemes[] | select(.D >= 512 or .M >= 6) | .bits] ==
        $(jq -c '[.points[0].schemes[].bits]' whole/results.json)"
}

@test "Ctrl-C leaves the finished settings and their plots, and a rerun goes on from them" {
    noise 50000 >file
    truncate -s 100M file
    env --default-signal=INT "$SIMULATE" tune file --out out --scheme fixed -D 1,4KiB,8KiB \
        >table 2>message 3>&- &
    wait_until larger_than out/checkpoint.bin 28
    kill -INT $!
    status=0
    wait $! || status=$?
    [[ $status == 1 && $(<message) == *"interrupted; the same command goes on"* ]]
    holds out/results.json '.partial and [.points[0].schemes[].D] == [32768, 65536]'
    grep -q PARTIAL table
    grep -q PARTIAL out/tune_size.svg
    run -0 tune file -D 8KiB,16KiB
    [[ $output == *"went on from the checkpoint"* ]]
    holds out/run.json '.encodings_computed == 1'
    mv out/results.json resumed.json
    tune file -D 8KiB,16KiB --fresh
    holds out/run.json '.encodings_computed == 3'
    cmp resumed.json out/results.json
}

@test "a saved result is taken only for the same bytes, cut at the same file ends" {
    printf 123 >a && printf 456 >b && printf 12 >c && printf 3456 >d && printf 654 >e
    while read -r computed arguments; do
        read -ra words <<<"$arguments"
        tune "${words[@]}"
        holds out/run.json ".encodings_computed == $computed"
    done <<'END'
1 a b
0 c d
1 a e
1 a b --per-file
1 c d --per-file
0 a b --per-file
END
}

@test "the sample of a checkpoint of files is taken whole" {
    sample=("$ROOT"/tests/data/container_v1.txt --no-plots -D 64 -M "3,9" --per-file)
    mkdir out
    cp "$ROOT/tests/data/checkpoint_files.bin" out/checkpoint.bin
    simulate tune "${sample[@]}" --out out
    holds out/run.json '.encodings_computed == 0'
    simulate tune "${sample[@]}" --out fresh
    cmp out/results.json fresh/results.json
}
