#!/usr/bin/env bats
# index.html and verify.html in Chromium, on a phone and on a desk. CHROMIUM names the browser.
load ../cli/common

PAGES=$BATS_FILE_TMPDIR/pages

setup_file() {
    simulate "$ROOT/configs/quick/anchor_sweep_small.json" --out "$PAGES/sweep" --quiet
    simulate "$ROOT/configs/quick/flips.json" --out "$PAGES/flips" --quiet
    simulate bounds "$ROOT/configs/duplicate.json" --out "$PAGES/duplicate" --quiet
    simulate tune "$ROOT/README.md" --out "$PAGES/files" --quiet
    simulate diagram --out "$PAGES/diagrams" --quiet
    simulate verify --quick --out "$PAGES/verify" --quiet
    simulate index "$PAGES" sweep flips duplicate files diagrams verify --quiet
    cp "$BATS_TEST_DIRNAME/inspect.html" "$PAGES"
}

# inspect PAGE WIDTH: writes report.json, and checks what every page must meet.
inspect() {
    local as_root=()
    [[ $EUID != 0 ]] || as_root=(--no-sandbox)
    timeout 120 "${CHROMIUM:-chromium}" --headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync \
        --host-resolver-rules='MAP * ~NOTFOUND' --user-data-dir="$PWD/profile" "${as_root[@]}" \
        --allow-file-access-from-files --hide-scrollbars \
        --dump-dom "file://$PAGES/inspect.html?page=$1&width=$2" 2>browser.log |
        sed -n 's/^<pre id="report">REPORT //p' >report.json
    jq -c 'del(.style, .citations)' report.json
    holds report.json '.overflow == 0 and .spilling == [] and .dead_links == [] and .from_elsewhere == 0'
    holds report.json '.raw == [] and .powers > 10 and .flat_powers == []'
    holds report.json '.found_top < 500'
    jq -j .style report.json | tail -n +2 >style.css
    tr '<>&' '   ' <"$ROOT/plots/pages.css" | cmp - style.css
}

@test "the index fits the screen, opens with what was found, and keeps its figures legible" {
    best=$(jq '.points[0].schemes | min_by(.ratio.mean).M' "$PAGES/sweep/results.json")
    for width in 375 1200; do
        inspect index.html $width
        holds report.json '.image_scales | length > 15 and all(0.7 <= . and . <= 1)'
        holds report.json '.found | test("for multi-chunk at M='"$best"' and ") and test("Of [0-9]+ checks")'
        holds report.json 'any(.citations[]; . == "[fig:sync]")'
    done
}

@test "the audit fits the screen, and names each equation by its appendix" {
    for width in 375 1200; do
        inspect verify/verify.html $width
        holds report.json '.citations | length > 30 and
            all(test("^\\[Appendix [A-F], equation [0-9]+, eq:\\w+\\]$"))'
    done
}
