#!/usr/bin/env bats
# The check of `make lint` that includes point one way.
load common

# refuses FILE LINE TEXT: with LINE added to FILE, the check fails and says TEXT of that file.
refuses() {
    rm -rf model schemes bounds sim docs
    cp -r "$ROOT"/{model,schemes,bounds,sim,docs} .
    mkdir -p "$(dirname "$1")"
    echo "$2" >>"$1"
    run -1 "$ROOT/scripts/layers.sh"
    [[ ${#lines[@]} == 1 && $output == "$1:"*"$3"* ]]
}

@test "the layers hold" {
    cd "$ROOT"
    silent scripts/layers.sh
}

@test "an include that points up or across is refused, and so is a folder with no layer" {
    refuses sim/results/results.c '#include "sim/plot/gallery.h"' "may not include sim/plot/gallery.h"
    refuses model/base/array.h '#include <sim/base/text.h>' "model/ may not include"
    refuses bounds/facts.c '#include "schemes/scheme.h"' "bounds/ may not include"
    refuses sim/base/text.c '#include "../cli/options.h"' "sim/base/ may not include"
    refuses sim/other/thing.c '#include "model/bits.h"' "its folder has no layer"
}
