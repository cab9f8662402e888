#!/usr/bin/env bats
load common

# shapes FILE SHAPE: how many of that shape a figure's data has.
shapes() {
    grep -c "^$2"$'\t' "$1"
}

@test "with no blocks it draws the paper's diagrams, each with script, data, caption and numbers" {
    run --separate-stderr -0 simulate diagram --quiet --format pdf,png
    [ -z "$output$stderr" ]
    cd results/diagrams
    holds gallery.json '[.figures[].name] ==
        ["sync", "anchors", "offset_a", "offset_b", "boundary", "duplicate", "boundary_mult"]'
    holds gallery.json 'all(.figures[]; (.caption | test("fig:")) and (.rows | length > 2) and
        ([.rows[] | length] | unique | length == 1))'
    names=$(jq -r '.figures[].name' gallery.json)
    for name in $names; do
        for extension in svg pdf png gp dat; do
            [ -s "$name.$extension" ]
        done
        mv "$name.svg" drawn.svg
        gnuplot "$name.gp"
        cmp "$name.svg" drawn.svg
    done
}

@test "typed blocks get the labels of the paper's example, as text and as its picture" {
    run --separate-stderr -0 simulate diagram --scheme variable -M 2 100110110001 "0111 0010" 010011
    [ "${lines[1]}" = "cuts: 3 10 18 21 24 26" ]
    # shellcheck disable=SC2016
    prints "1b 1i 1b 2b 3b 3b " awk 'NR > 3 { printf "%s%s ", $2, substr($5, 1, 1) }' <<<"$output"
    simulate diagram --out paper --quiet
    grep -v ^title paper/anchors.dat >expected
    grep -v ^title results/blocks/blocks.dat | diff expected -
    prints $((5 + 1)) shapes paper/anchors.dat tint # one is in the key
}

@test "the chunks are those of the chunk command, in the scheme's colour, wrapped when long" {
    echo '{"source": {"A": 2, "B": 1, "length": 200}}' >c.json
    block=$(simulate sample c.json)
    for setting in "fixed -D7 213,94,0" "variable -M3 0,114,178" "multi -M4 0,158,115"; do
        read -r scheme parameter colour <<<"$setting"
        simulate diagram --scheme "$scheme" "$parameter" --out out "$block" "$block" >table
        simulate chunk --text --scheme "$scheme" "$parameter" <<<"$block$block" >chunks
        [ -s chunks ]
        awk 'NR > 3 { print $NF }' table | diff chunks -
        prints 800 shapes out/blocks.dat bit
        prints 8 grep -c 'blocks$' out/blocks.dat
        tr -d ' ' <out/blocks.svg | grep "rgb($colour)" >/dev/null
    done
}

@test "the smallest and the most crowded inputs draw without a warning" {
    mapfile -t bits < <(yes 0 | head -400)
    for setting in "fixed -D1" "fixed -D1e15" "variable -M1" "multi -M62"; do
        read -r scheme parameter <<<"$setting"
        silent simulate diagram --quiet --scheme "$scheme" "$parameter" 1
        silent simulate diagram --quiet --scheme "$scheme" "$parameter" "${bits[@]}"
        prints 800 shapes results/blocks/blocks.dat bit
    done
}

@test "--no-plots prints the table and writes nothing" {
    run -0 simulate diagram --no-plots --scheme variable -M 2 10 0000110010011
    [[ ${lines[4]} == *"interior by content"*" 00" ]]
    [ ! -e results ]
}

@test "bad blocks and settings are refused with the place, before anything is written" {
    fails 2 "block 2, character 3: '2' is not 0 or 1" diagram --scheme fixed -D 2 10 012
    fails 2 "block 1, character 2: 'é' is not 0 or 1" diagram --scheme fixed -D 2 1é
    fails 2 "block 2: empty" diagram --scheme fixed -D 2 10 ""
    fails 2 "block 2: brings the total to 401 bits, and a diagram holds 400" \
        diagram --scheme multi -M 2 "$(printf %0400d 0)" 1
    fails 2 "needs --scheme" diagram 1001
    fails 2 "needs -M" diagram --scheme multi 1001
    fails 2 "need blocks to cut" diagram -M 3
    [ ! -e results ]
}
