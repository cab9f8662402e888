# What the tests of the program share. Each test runs in an empty folder of its own.
# A command in `[ "$(...)" ]`, `<(...)` or `for x in $(...)` loses its exit status: use `prints`,
# `silent`, or a variable or file first. In jq, null is less than any number: use `numbers`.
bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
SIMULATE=${SIMULATE:-$ROOT/simulate}
FAULTY_SIMULATE=${FAULTY_SIMULATE:-$ROOT/build/cc/tests/cli/faulty} # `make test` builds it

setup() {
    export COLUMNS=1000 # so that a phrase is on one line
    set -o pipefail
    shopt -s inherit_errexit
    cd "$BATS_TEST_TMPDIR" || return
}

simulate() {
    "$SIMULATE" "$@"
}

# holds FILE FILTER: the jq filter gives true, and nothing else. Here `all` of nothing is false.
holds() {
    jq -en "def all(values; test): [values | [test] | unique] | unique == [[true]];
        def all(test): all(.[]; test);
        all(inputs; $2)" "$1" >/dev/null || { echo "in $1, not true: $2" && return 1; }
}

# prints TEXT COMMAND...: the command succeeds, and TEXT is its standard output.
prints() {
    local expected=$1 printed actual=0
    shift
    printed=$("$@") || actual=$?
    if [[ $actual != 0 || $printed != "$expected" ]]; then
        echo "$*: expected status 0 and '$expected', got $actual and: $printed"
        return 1
    fi
}

with_errors() {
    "$@" 2>&1
}

# silent COMMAND...: the command succeeds, with nothing on standard output or standard error.
silent() {
    prints "" with_errors "$@"
}

# fails STATUS TEXT ARGUMENT...: the program exits with STATUS and one line that holds TEXT.
fails() {
    local expected=$1 text=$2 message actual=0
    shift 2
    message=$(simulate "$@" 2>&1 >/dev/null) || actual=$?
    if [[ $actual != "$expected" || $message != *"$text"* || $message == *$'\n'* ]]; then
        echo "simulate $*: expected status $expected and '$text', got $actual and: $message"
        return 1
    fi
}

# under OPTION KIB COMMAND...: runs it with that ulimit.
under() (
    ulimit "$1" "$2"
    "${@:3}"
)

require_limits() {
    under -v 1000000 simulate --version &>/dev/null || skip "a sanitizer needs unlimited address space"
}

# noise BYTES [SEED]: that many random bytes.
noise() {
    echo "{\"source\": {\"A\": 1, \"B\": 1, \"length\": \"$1B\"}, \"seed\": ${2:-1}}" >noise.json
    simulate sample noise.json --packed
}

# wait_until COMMAND...: polls for up to a minute.
wait_until() {
    for _ in $(seq 6000); do
        "$@" && return
        sleep 0.01
    done
    return 1
}

# larger_than FILE BYTES
larger_than() {
    [ -f "$1" ] && [ "$(stat -c %s "$1")" -gt "$2" ]
}

# Writes c.json: a campaign that uses every kind of work, both engines included.
write_campaign() {
    cat >c.json <<'END'
{"source": [{"A": 30, "B": 200, "length": [40, {"type": "uniform", "min": 2000, "max": 6000}]},
            {"A": 2, "B": 900, "length": {"type": "table", "values": [300, 301], "weights": [1, 2]}}],
 "schemes": {"fixed": {}, "variable": {"M": [3, "best"]}, "multi": {"M": [2, 5, "theorem"]}},
 "trials": {"min": 20, "max": 300, "precision": 0.01}, "seed": 5}
END
}

# Writes long.json: enough short trials to be interrupted among them.
write_long_campaign() {
    echo '{"source": {"A": 200, "B": 2000, "length": {"type": "uniform", "min": 5e4, "max": 15e4}},
           "trials": 1500}' >long.json
}

shipped_configs() {
    find "$ROOT/configs" -name '*.json' ! -name '*.schema.json' | sort
}

# doc_blocks LANGUAGE: writes each fenced block of that language to PAGE-NUMBER.LANGUAGE.
doc_blocks() {
    awk -v language="$1" 'FNR == 1 { page = FILENAME; sub(/.*\//, "", page) }
        /^```/ { file = $0 == "```" language ? sprintf("%s-%02d.%s", page, ++n, language) : ""; next }
        file != "" { print > file }' "$ROOT/README.md" "$ROOT"/docs/*.md
}

quietly() {
    simulate "$@" --quiet --no-plots
}
