#!/usr/bin/env bats
# Nothing that was measured is lost to another command, or to where the output goes.
load common

TINY=$ROOT/configs/tiny.json

@test "measured results are moved aside, whole, for those of another kind" {
    seq 300 >file
    simulate "$TINY" --quiet --out out
    cp -r out sources
    rm sources/{.lock,checkpoint.bin}
    echo mine >out/notes.txt
    run -0 quietly bounds "$TINY" --out out
    [[ $output == *"out held results measured on random sources; they are now in out/kept-1" ]]
    diff -r sources out/kept-1
    [[ -s out/kept-1/ratios.svg && -s out/notes.txt && ! -e out/run.json ]]

    # The formulas alone are not kept, nor are results of the same kind.
    silent quietly predict "$TINY" --out out
    silent quietly "$TINY" --out out
    holds out/run.json '.encodings_computed == 0'
    silent quietly "$TINY" --trials 3 --out out
    jq -cS . out/results.json >compact
    cp compact out/results.json
    run -2 quietly tune absent --out out
    [ ! -e out/kept-2 ]
    quietly tune file -M 3 -D 64 --out out
    cmp compact out/kept-2/results.json
    silent quietly tune file -M 4 -D 64 --out out
    cp out/results.json tuned
    quietly "$TINY" --out out
    cmp tuned out/kept-3/results.json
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

@test "Ctrl-C while plotting ends the run, and leaves its results and its table" {
    mkdir bin
    cat >bin/gnuplot <<END
#!/bin/sh
case "\$*" in *.gp) touch "$PWD/plotting" && exec sleep 100 ;; esac
exec $(command -v gnuplot) "\$@"
END
    chmod +x bin/gnuplot
    PATH=$PWD/bin:$PATH env --default-signal=INT "$SIMULATE" "$TINY" --out out >table 2>message 3>&- &
    wait_until test -e plotting
    kill -INT $!
    status=0
    wait $! || status=$?
    [[ $status == 1 && $(<message) == *interrupted* && $(<table) == *verdict* && -s out/run.json ]]
    holds out/results.json '.partial == false'
}
