#!/usr/bin/env bats
load ../cli/common

@test "the recipe for a chunker, a coder, a law and a kind of source works as written" {
    doc_blocks c
    doc_blocks bash
    mkdir tree
    tar -C "$ROOT" --exclude=./.git --exclude=./build --exclude=./results --exclude=./simulate -c . |
        tar -C tree -x
    for file in extending.md-*.c; do
        read -r _ path _ <"$file"
        cp "$file" "tree/$path"
    done
    cd tree
    cat >schemes/coders/free.c <<'END'
#include "schemes/codec/code_writer.h"
static Status count(CodeWriter *writer, const Chunk *chunk) {
    writer->tally.new_chunks += chunk->is_new ? chunk->length : 0;
    return STATUS_OK;
}
const Coder coder_free = {.name = "free", .help = "only the distinct chunks", .write = count};
END
    echo 'CODER(free)' >>schemes/coders/list.inc
    for commands in ../extending.md-*.bash; do
        env -u MAKEFLAGS -u MPI CFLAGS='-O1 -Werror' bash -e -o pipefail "$commands" </dev/null
    done
    holds results/mine/results.json '.points[0] | .source.length.type == "ramp" and
        ([.schemes[] | select(.chunker == "marker" and .coder == "next" and .ratio.mean > 1)] | length) == 8'
    holds results/mine/results.json '.points | map(.source.burst) == [1, 4] and
        .[1].entropy.upper < .[0].entropy.upper and all(.schemes[0].bounds.fine == null)'
    /usr/bin/python3 -m jsonschema --instance mine.json configs/config.schema.json
    ./simulate --help >help
    prints 4 grep -cE '^  (marker|next|ramp|bursts) ' help
    run -0 ./simulate mine.json --trials 10
    [[ $output == *"computed 0 new encodings"* ]]

    # A coder that only counts is not held to R >= R*, and has no container.
    ./simulate mine.json --chunker fixed:D=2 --coder free --trials 2 --out free --quiet
    holds free/results.json 'all(.points[].schemes[]; .ratio.mean | numbers < 0.1)'
    SIMULATE=./simulate fails 2 "free only counts" encode README.md --chunker fixed:D=8 --coder free -o x
}
