#!/usr/bin/env bats
load ../cli/common

# A folder that looks like the top of the tree.
set_up_tree() {
    unset COLUMNS
    ln -s "$SIMULATE" simulate
    cp -r "$ROOT/configs" "$ROOT/docs" "$ROOT/README.md" .
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_pml=ob1 \
        OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_rmaps_base_oversubscribe=1
}

@test "every shipped config but the long ones runs a trial at its full size" {
    mapfile -t configs < <(shipped_configs | grep -v /configs/long/)
    [ "${#configs[@]}" -ge 10 ]
    for config in "${configs[@]}"; do
        echo "$config"
        simulate "$config" --trials 1 --out out --fresh --quiet
        holds out/results.json '.partial == false and ([.points[].schemes[].bits[]] | min > 0)'
    done
}

@test "the long configs run with a smaller source" {
    for config in "$ROOT"/configs/long/*.json; do
        simulate "$config" -A 100 -B 1000 --out out --fresh --quiet
        holds out/results.json '.partial == false and ([.points[].schemes[].bits[]] | min > 0)'
    done
}

@test "every config in the docs runs" {
    set_up_tree
    doc_blocks json
    for config in ./*.md-*.json; do
        echo "$config"
        simulate "$config" --out "$config.out" --quiet
    done
}

@test "every example in the docs that calls the program runs" {
    set_up_tree
    doc_blocks sh
    mapfile -t examples < <(grep -l '\./simulate' ./*.md-*.sh)
    [ "${#examples[@]}" -ge 10 ]
    for example in "${examples[@]}"; do
        cat "$example"
        bash -e -o pipefail "$example" </dev/null >/dev/null
    done
}

@test "the tutorial's commands print the lines that it shows" {
    set_up_tree
    doc_blocks sh
    doc_blocks text
    cat tutorial.md-*.sh >commands
    bash -e -o pipefail commands </dev/null >printed
    cat tutorial.md-*.text >shown
    [ -s shown ]
    run -1 grep -vxFf printed shown
}
