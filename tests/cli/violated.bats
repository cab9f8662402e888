#!/usr/bin/env bats
# Exit status 3. No true theorem is violated, so these tests plant a false one.
load common

false_theorem() {
    FAULT=theorem "$FAULTY_SIMULATE" "$@"
}

write_config() {
    echo '{"source": {"A": 100, "B": 1000, "length": 1000}, "schemes": {"fixed": {}}, "trials": 40}' >c.json
}

@test "a run with a violated check writes everything, names it and exits with 3" {
    write_config
    silent "$FAULTY_SIMULATE" c.json --out out --quiet --no-plots --fresh
    run --separate-stderr -3 false_theorem c.json --out out --fresh
    # shellcheck disable=SC2154
    [[ $output == *violated* && $stderr == *"1 check is violated; see out/results.json" ]]
    holds out/results.json '.partial == false and
        [.points[0].schemes[0].checks[] | select(.verdict == "violated").name] == ["theorem"]'
    holds out/run.json '.encodings_computed > 0'
    grep -q violated out/results.csv
    run -3 false_theorem c.json --out out --quiet --no-plots
    [[ ${#lines[@]} == 1 && $output == *"1 check is violated"* ]]
}

@test "a false bound is not violated without the trials to show it" {
    write_config
    silent false_theorem c.json --out out --quiet --no-plots --trials 1
    holds out/results.json '.points[0].schemes[0].checks[0] | .bound == 1 and .verdict == "inconclusive"'
    silent false_theorem bounds c.json --out formulas --quiet --no-plots
}

@test "verify exits with 3 on a violation, and reports it in all three forms" {
    write_config
    silent "$FAULTY_SIMULATE" verify c.json --quick --out out --quiet
    run --separate-stderr -3 false_theorem verify c.json --quick --out out
    [[ $output == *$'[theorem]\n  violated '* && $output != *"No check of a theorem fails"* ]]
    [[ $stderr == *"1 check is violated; see out/verify.html" ]]
    holds out/verify.json '[.claims[] | select(.verdict == "violated").name] == ["theorem"]'
    prints 1 grep -c 'class="verdict violated"' out/verify.html
}

@test "a failure to write outranks a violation" {
    write_config
    status=0
    false_theorem c.json --out out --no-plots >/dev/full 2>message || status=$?
    [[ $status == 1 && $(<message) == *"standard output: cannot write"* ]]
}
