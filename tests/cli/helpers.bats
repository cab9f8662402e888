#!/usr/bin/env bats
load common

@test "holds fails unless the filter gives true, and only true" {
    echo '{"none": [], "some": [1, 2]}' >data.json
    : >empty.json
    holds data.json '.some[] > 0'
    holds data.json '.some | all(. > 0)'
    for filter in '.some[] > 1' '.some' '.none[] > 0' '.none | all(. > 0)' 'all(.none[]; . > 0)' \
        '(.missing | numbers) < 1' 'all(.some[], null; numbers < 3)' 'not jq'; do
        run -1 holds data.json "$filter"
    done
    run -1 holds empty.json true
    run -1 holds missing.json true
}

@test "prints and silent keep the exit status, and so does a pipe" {
    prints a echo a
    silent true
    run -1 prints b echo a
    run -1 prints a sh -c 'echo a; exit 3'
    run -1 silent false
    run -1 silent sh -c 'echo warning >&2'
    status=0
    false | true || status=$?
    [ "$status" = 1 ]
}

@test "no test compares the output of a command and drops its status" {
    run -1 grep -rnE --include='*.bats' --include='*.bash' \
        '^ *(\[ (-[zn] )?"\$\([^(]|! )' "$ROOT/tests"
}
