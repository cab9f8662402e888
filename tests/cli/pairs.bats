#!/usr/bin/env bats
# Any chunker with any coder: in flags, engines, checkpoints and containers.
load common

write_config() {
    echo '{"source": {"A": 9, "B": 60, "length": {"type": "uniform", "min": 800, "max": 1600}},
           "schemes": {"multi": {"M": 4}, "mine": {"chunker": "gear", "M": 3}}, "trials": 3}' >c.json
}

@test "a pair that is one of the paper's gives its code and its container" {
    prints 00111110011100 simulate encode --text --chunker zeros:M=2 <<<1001100
    prints 1001100 simulate decode --text --chunker Fixed -D 2 --coder single <<<001111101010010
    simulate encode "$ROOT/README.md" --scheme multi -M 5 --max-chunk 800 -o named.dup
    simulate encode "$ROOT/README.md" --chunker gear:max_chunk=800,M=5 --coder multi -o pair.dup
    cmp named.dup pair.dup
}

@test "another pair gets a container of version 2, of the size that tune gives" {
    cp "$ROOT/tests/data/container_v1.txt" file
    simulate encode file --chunker fixed:D=24 --coder multi -o file.dup
    cmp file.dup "$ROOT/tests/data/container_v2.dup"
    simulate decode file.dup -o - | cmp - file
    simulate tune file --chunker fixed:D=24 --coder multi --out out --quiet --no-plots
    size=$(wc -c <file.dup)
    holds out/results.json ".points[0].schemes[0].container_bytes == $size"
}

@test "flags sweep every chunker with every coder, beside the schemes that are kept" {
    write_config
    simulate c.json --scheme MINE,fixed --chunker zeros:M=3,5:6,gear:M=2,max_chunk=80,160 \
        --chunker fixed:D=100 --coder multi,single --out out --quiet --no-plots
    holds out/results.json '[.points[0].schemes[] | [.scheme, .parameters[]] | join(" ")] == [
        "fixed 1200", "fixed+multi 100", "fixed+single 100", "gear+multi 2 80", "gear+multi 2 160",
        "gear+single 2 80", "gear+single 2 160", "mine 3 512", "zeros+multi 3", "zeros+multi 5",
        "zeros+multi 6", "zeros+single 3", "zeros+single 5", "zeros+single 6"]'
}

@test "blocks leaves another pair to stream, which counts the code that encode writes" {
    write_config
    simulate c.json --chunker fixed:D=40 --coder multi --scheme multi --engine blocks --out out \
        --no-plots 2>messages
    grep -q "left to the stream engine" messages
    simulate c.json --dry-run --fresh >plan
    grep -qE '^ +0 +both ' plan
    code=$(simulate sample c.json --trial 2 | simulate encode --text --chunker fixed:D=40 --coder multi)
    holds out/results.json ".points[0].schemes[1].bits[2] == ${#code}"
}

@test "two names for one setting share its trials and its theory" {
    write_config
    simulate c.json --scheme multi --chunker zeros --coder multi -M 4,best --out out --quiet --no-plots
    holds out/results.json '.points[0].schemes | group_by(.scheme) | map(map(del(.scheme))) |
        length == 2 and .[0] == .[1]'
}

@test "a stored checkpoint with settings as text is taken up whole" {
    write_config
    mkdir out
    cp "$ROOT/tests/data/checkpoint_pairs.bin" out/checkpoint.bin
    simulate c.json --out out --no-plots
    holds out/run.json '.encodings_computed == 0' # the sample has no trials of strata
    simulate c.json --out fresh --quiet --no-plots
    cmp out/results.json fresh/results.json
    simulate c.json --chunker gear:M=3,max_chunk=504 --out out --no-plots
    holds out/run.json '.encodings_computed == 3'
}

@test "a bad chunker, coder or parameter gets one message" {
    write_config
    fails 2 "--chunker: unknown chunker 'geer'; did you mean 'gear'?" c.json --chunker geer:M=3
    fails 2 "--chunker: unknown chunker ''" c.json --chunker gear,
    fails 2 "--coder: unknown coder 'many'" c.json --chunker gear:M=3 --coder many
    fails 2 "--coder: goes only with --chunker" c.json --coder multi
    fails 2 "gear+single has no parameter 'max_chuk'; did you mean" c.json --chunker gear:max_chuk=8
    fails 2 "'3' lacks a parameter's name" c.json --chunker gear:3
    fails 2 "--chunker: M: given twice" c.json --chunker gear:M=3,M=4
    fails 2 "'gear+single' is given twice" c.json --chunker gear:M=3,gear:M=4
    fails 2 "--chunker: M: 63 is too large" c.json --chunker gear:M=63
    fails 2 "gear+single: needs a value for M" c.json --chunker gear
    fails 2 "max_chunk = 12 bits are not whole bytes" c.json --chunker gear:M=3,max_chunk=12
    fails 2 "-M: 'best' is not a number" c.json -M best
    fails 2 "limit of 1000 combinations" c.json --chunker gear:M=1:40,max_chunk=8:800:8
    fails 2 "did you mean 'mine'?" c.json --scheme mien
    fails 2 "--scheme: does not go with --chunker" chunk --text --chunker gear:M=3 --scheme multi
    fails 2 "--coder: goes only with --chunker" chunk --text --coder multi --scheme multi -M 3
    fails 2 "--max-chunk: does not go with --chunker" tune c.json --chunker gear --max-chunk 800
    fails 2 "one value for each parameter" chunk --text --chunker gear:M=3,4
    fails 2 "zeros+single: needs a number for M" chunk --text --chunker zeros
    fails 2 "--chunker: goes only with --text" decode file --chunker gear:M=3
}

@test "help lists the chunkers and coders with their parameters" {
    for command in run tune encode; do
        simulate "$command" --help >help
        grep -qE '^    max_chunk +the longest chunk, in bits \(8 to 1e15' help
        grep -qE '^  single +a flag' help
    done
    simulate --help >help
    grep -qE '^  uniform +every length' help
}
