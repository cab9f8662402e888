#!/usr/bin/env bats
load common

# data FILE BLOCKS: that many blocks of about 600 bytes, which repeat at any byte offset.
data() {
    echo '{"source": {"A": 20, "B": '"$2"', "length": {"type": "table",
           "values": [4000, 4808, 5616], "weights": [1, 1, 1]}}}' >source.json
    simulate sample source.json --packed >"$1"
}

tune() {
    simulate tune --quiet --no-plots "$@"
}

as_bits() {
    basenc --base2msbf -w0
}

no_leftovers() {
    silent find . -name '*.tmp'
}

@test "the payload has the length that tune reports, and decodes to the file" {
    data "a fïle" 300
    : >empty
    printf x >one
    head -c 70000 /dev/zero >zeros
    for file in "a fïle" empty one zeros; do
        for setting in "fixed -D 1001" "variable -M 6" "multi -M 4 --max-chunk 160" \
            "variable -M 9 --anchor zeros" "multi -M 7 --anchor zeros"; do
            read -ra words <<<"--scheme $setting"
            tune "$file" --out out "${words[@]}"
            simulate encode "$file" -o code --force "${words[@]}"
            bits=$(tail -c 24 code | od -An -N8 -tu8 --endian=big)
            holds out/results.json ".points[0].schemes[0] | .bits == [$bits] and
                .container_bytes == $(wc -c <code) and 48 + ($bits / 8 | ceil) == .container_bytes"
            simulate decode code -o back --force
            cmp back "$file"
        done
    done
}

@test "the payload is the code that --text gives, and --packed is the sampled text" {
    echo '{"source": {"A": 3, "B": 9, "length": 37}}' >c.json
    text=$(simulate sample c.json)
    simulate sample c.json --packed | prints "${text}000" as_bits
    data file 20
    for anchor in gear zeros; do
        code=$(as_bits <file | simulate encode --text --scheme multi -M 4 --anchor $anchor)
        payload=$(simulate encode file --scheme multi -M 4 --anchor $anchor | tail -c +25 | as_bits)
        [[ -n $code && $payload == "$code"* ]]
    done
}

@test "format version 1 is still what encode writes" {
    simulate encode "$ROOT/tests/data/container_v1.txt" --scheme multi -M 3 |
        cmp - "$ROOT/tests/data/container_v1.dup"
}

@test "pipes, threads and devices change nothing" {
    data file 9000
    simulate encode file -o code --scheme multi -M 8
    simulate encode file --scheme multi -M 8 --threads 1 | cmp - code
    simulate encode - -o - --scheme multi -M 8 < <(cat file) | cmp - code
    { echo skipped && cat file; } >longer
    { read -r && simulate encode --scheme multi -M 8; } <longer | cmp - code
    simulate decode < <(cat code) | cmp - file
    ln -s /proc/self/fd/1 stdout
    simulate decode code -o stdout >back
    cmp back file
    [ -L stdout ]
    simulate decode code -o /dev/null
    [ -c /dev/null ]
    fails 1 "/dev/full: cannot write" decode code -o /dev/full
    fails 1 "/dev/full: cannot write" encode source.json -o /dev/full --scheme fixed -D 8
}

@test "nothing is overwritten without --force, and a refusal leaves no output" {
    data file 50
    chmod 600 file
    simulate encode file -o code --scheme variable -M 5
    prints 600 stat -c %a code
    echo precious >old
    fails 2 "old: already exists" encode file -o old --scheme fixed -D 8
    fails 2 "old: already exists" decode code -o old
    fails 2 "file: is also the input" encode file -o file --force --scheme fixed -D 8
    head -c -1 code >short
    { head -c 99 code && printf altered && tail -c +107 code; } >altered
    fails 2 "truncated" decode short -o new
    fails 2 "wrong checksum" decode altered -o old --force
    fails 2 "file: byte 0: no signature" decode file -o new
    fails 2 "missing: cannot read" encode missing -o new --scheme fixed -D 8
    fails 2 "-M: goes only with --text" decode code -o new -M 5
    fails 2 "4100 bits are not whole bytes" encode file -o new --scheme multi -M 4 --max-chunk 4100
    run --separate-stderr -2 simulate decode altered
    [ -z "$output" ]
    prints precious cat old
    [ ! -e new ]
    no_leftovers
}

@test "an interrupt leaves no file, even while the input is silent" {
    mkfifo silent
    "$SIMULATE" encode silent -o code --scheme fixed -D 64 3>&- &
    local pid=$! status=0
    for _ in {1..200}; do
        no_leftovers || break
        sleep 0.05
    done
    [ -e ".code.$pid.tmp" ]
    kill -INT "$pid"
    wait "$pid" || status=$?
    [ "$status" = 1 ]
    [ ! -e code ]
    no_leftovers
}

@test "tune reads a folder in order, without its links or its own results" {
    mkdir -p top/a "top/b é"
    data top/Z 30
    data top/a/x 40
    data top/a.txt 50
    echo last >"top/b é/y"
    ln -s ../source.json top/link
    cat top/Z top/a/x top/a.txt "top/b é/y" | tune --out piped
    run -0 tune top --out top/out --threads 1
    [[ $output == *"1 symbolic link"* ]]
    cp top/out/results.json first.json
    tune top --out top/out --threads 3 --simd off --fresh
    cmp first.json top/out/results.json
    holds first.json '.points[0].source.files == 4'
    same='.points[0] | [.source.xxh3, .schemes]'
    expected=$(jq -c "$same" first.json)
    holds piped/results.json "$same | . == $expected and all(. != null)"
    fails 2 "top: is also the folder for the results" tune top --out top
    fails 2 "nowhere: cannot read" tune top/Z nowhere --out new
    fails 2 "/proc/self/mem: cannot read" tune top/Z /proc/self/mem --out new
    fails 2 "standard input can be read only once" tune - - --out new </dev/null
}

@test "tune's results add up, and the best of each scheme is printed and drawn" {
    # shellcheck disable=SC2016 # the name must stay text
    name='=a "b" `touch hacked` $(c).bin'
    data "$name" 300
    run -0 --separate-stderr simulate tune "$name" --out out
    # shellcheck disable=SC2016
    holds out/results.json '.points[0] | .source.bits as $bits | .schemes | all(.bits[0] > 0 and
        (.breakdown | add) == .bits[0] and .rate.mean == .bits[0] and .checks == [] and
        ([.histogram[].chunks] | add) == .chunks and .mean_chunk == $bits / .chunks)'
    for scheme in fixed variable multi; do
        best=$(jq -r "[.points[0].schemes[] | select(.scheme == \"$scheme\")] | min_by(.bits[0]) |
            select(.chosen_as == [\"best\"]) | \"\\(.scheme) +[DM] = \\(.D // .M) .* \\(.bits[0]) \"" \
            out/results.json)
        [[ -n $best && $output =~ $best ]]
    done
    prints 45 grep -c "^\"'=a \"\"b\"\"" out/results.csv
    for figure in size breakdown chunks dictionary; do
        grep -qF 'touch hacked' "out/tune_$figure.svg"
    done
    silent find . -name hacked
    silent simulate tune --out out --quiet </dev/null
    grep -q "The input is empty" out/tune_size.svg
    [ ! -e out/tune_chunks.svg ]
}

@test "a config names files beside it, for tune and for run" {
    mkdir sub
    data sub/file 100
    echo '{"files": "file", "max_chunk": 800, "schemes": {"multi": {"M": [6, 3]}}}' >sub/c.json
    simulate sub/c.json --quiet --no-plots
    tune --config sub/c.json --out again
    cmp results/c/results.json again/results.json
    holds again/results.json '.config == {files: ["file"], anchor: "gear", max_chunk: 800,
        schemes: {multi: {M: [3, 6]}}} and .points[0].schemes[1].longest_chunk == 800'
    tune sub/c.json --out itself
    holds itself/results.json ".points[0].source.bytes == $(wc -c <sub/c.json)"
    fails 2 "--seed: needs a random source" sub/c.json --seed 2
    fails 2 "names files" bounds sub/c.json
    fails 2 "the key 'files' is missing" tune --config source.json
    fails 2 "-M: 'theorem' needs a random source" tune sub/file -M theorem
    while IFS='|' read -r members message; do
        echo "{$members}" >bad.json
        fails 2 "bad.json:1: $message" bad.json
    done <<'END'
"files": []|files: the list is empty
"files": ["a", 3]|files[1]: expected text
"files": "a", "source": {}|source: does not go with 'files'
"anchor": "gear"|anchor: goes only with 'files'
"files": "a", "anchor": "zeros", "max_chunk": 80|max_chunk: only the anchor gear
"files": "a", "schemes": {"multi": {"M": "best"}}|schemes.multi: 'best' needs a random source
END
}

@test "a setting that would not fit is refused before any work" {
    truncate -s 1T huge
    fails 1 "fixed, D = 40 bits (5 B): needs about" tune huge --scheme fixed -D 40 --out out
    [ ! -e out ]
    run -0 simulate tune huge --scheme fixed --dry-run
    [[ $output == *"D = 262144 bits"* && $output != *"D = 131072 bits"* ]]
}
