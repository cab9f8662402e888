# What the tests of the program share. Each test runs in an empty folder of its own.
bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
SIMULATE=${SIMULATE:-$ROOT/simulate}

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

simulate() {
    "$SIMULATE" "$@"
}

# holds FILE FILTER: the jq filter gives true.
holds() {
    jq -e "$2" "$1" >/dev/null || { echo "in $1, not true: $2" && return 1; }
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
