#!/usr/bin/env bash
set -euo pipefail
cd "$(dirname "$0")"

usage() {
    cat <<'END'
Usage: ./run_all.sh [--quick | test | bench]
Installs the Debian packages that are missing, builds ./simulate, and then:
  (nothing)  runs the running example, makes every figure, and writes results/index.html
  --quick    the same, with the other long runs scaled down and labelled so
  test       runs the tests
  bench      runs the benchmarks
END
}

prepare() {
    scripts/packages.sh run "$@"
    make -j "$(nproc)"
}

folders=()
violated=0

# step FOLDER ARGUMENT...: a violated check is remembered, and the remaining figures are still made.
step() {
    local folder=$1 status=0
    shift
    printf '\n$ ./simulate %s --out results/%s\n' "$*" "$folder"
    ./simulate "$@" --out "results/$folder" || status=$?
    case $status in
    0) ;;
    3) violated=3 ;;
    *) exit "$status" ;;
    esac
    folders+=("$folder")
}

# With an argument, the quick versions.
make_figures() {
    local quick=${1:+quick} name note=()
    step running_example configs/running_example.json
    for name in anchor_sweep anchor_sweep_small sync duplicate convergence alphabet_sweep \
        flips splices zipf chunkers fastcdc_masks; do
        step "$name${quick:+_quick}" "configs/${quick:+quick/}$name.json"
    done
    for name in prediction_accuracy best_anchor_map; do
        step "$name" "configs/$name.json"
    done
    step diagrams diagram
    step "verify${quick:+_quick}" verify ${quick:+--quick}
    [[ -z $quick ]] || note=(--note "Quick version: apart from the running example, the diagrams and \
the two figures on the prediction, everything here is scaled down. \
./run_all.sh makes the full-scale figures.")
    ./simulate index results "${folders[@]}" "${note[@]}"
    return "$violated"
}

case "$*" in
"" | --quick)
    prepare
    make_figures "$@"
    ;;
test)
    prepare test
    make -j "$(nproc)" test
    ;;
bench)
    prepare bench
    make bench
    ;;
-h | --help) usage ;;
*)
    usage >&2
    exit 2
    ;;
esac
