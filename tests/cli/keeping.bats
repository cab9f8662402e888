#!/usr/bin/env bats
# Nothing that was measured is lost to another command, or to where the output goes.
load common

TINY=$ROOT/configs/tiny.json

@test "measured results give way to another kind of run only with --force" {
    seq 300 >file
    quietly "$TINY" --out sources
    quietly tune file -M 3 -D 64 --out files
    jq -cS . sources/results.json >compact
    mkdir reformatted && mv compact reformatted/results.json
    cp -r sources sources.before
    cp -r files files.before
    for folder in sources reformatted; do
        fails 2 "$folder/results.json: holds what was measured on random sources" bounds "$TINY" --out $folder
        fails 2 "choose another --out, or give --force" predict "$TINY" --out $folder
        fails 2 "on random sources" tune file --out $folder
    done
    fails 2 "on files" "$TINY" --out files
    fails 2 "on files" bounds "$TINY" --out files
    diff -r sources sources.before
    diff -r files files.before

    quietly tune file -M 4 -D 64 --out files
    quietly "$TINY" --trials 3 --out sources
    quietly bounds "$TINY" --out sources --force
    [[ ! -e sources/run.json && -s sources/checkpoint.bin ]]
    quietly predict "$TINY" --out sources
    quietly "$TINY" --out sources
    cmp sources/results.json sources.before/results.json
    holds sources/run.json '.encodings_computed == 0'
}

@test "closed standard streams do not end up in the checkpoint" {
    quietly "$TINY" --threads 1 --out open
    status=0
    "$SIMULATE" "$TINY" --threads 1 --no-plots --out closed <&- >&- 2>&- || status=$?
    [[ $status == 1 && ! -s closed/.lock ]]
    cmp open/results.json closed/results.json
    run -1 grep -qa 'scheme\|results are in' closed/checkpoint.bin
    "$SIMULATE" "$TINY" --quiet --out closed <&- >&- 2>&-
    holds closed/run.json '.encodings_computed == 0'
    [ -s closed/ratios.svg ]
    # shellcheck disable=SC2016
    run -2 bash -c '"$0" - <&-' "$SIMULATE"
    [[ $output == *"standard input: cannot read"* ]]
}

# unread ARGUMENT...: runs with both outputs in a pipe whose reader has gone.
unread() {
    mkfifo pipe
    # shellcheck disable=SC2094
    exec 7<>pipe 8>pipe 7<&-
    rm pipe
    env --default-signal=PIPE "$SIMULATE" "$@" >&8 2>&8
}

@test "a reader that leaves early, as head does, ends a filter and nothing else" {
    unread "$TINY" --chunker gear:M=3 --out out # its warning comes before any trial
    [[ -s out/run.json && -s out/results.csv && -s out/ratios.svg ]]
    unread "$TINY" --json --no-plots --out json
    [ -s json/run.json ]
    unread diagram --scheme variable -M 2 100110 --out diagram
    [ -s diagram/blocks.svg ]
    run -141 unread sample "$TINY"
}

@test "the results and the table are there even if gnuplot fails" {
    mkdir bin
    printf '#!/bin/sh\nexit 1\n' >bin/gnuplot
    chmod +x bin/gnuplot
    run -1 env PATH="$PWD/bin:$PATH" "$SIMULATE" "$TINY" --out out
    [[ $output == *verdict*gnuplot* && -s out/run.json ]]
}
