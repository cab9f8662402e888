#!/usr/bin/env bats
# What stays of earlier figures, and how gnuplot is run.
load common

TINY=$ROOT/configs/tiny.json

# fake_gnuplot LINE: bin/gnuplot runs that line of shell. The script to draw, if any, is $4.
fake_gnuplot() {
    mkdir -p bin
    printf '#!/bin/sh\n%s\n' "$1" >bin/gnuplot
    chmod +x bin/gnuplot
}

@test "only new results make a picture stale" {
    simulate "$TINY" --out out --quiet --format pdf
    cp -r out first
    silent simulate plot out --quiet --format png
    rm out/ratios.gp
    silent quietly "$TINY" --out out
    cmp first/ratios.pdf out/ratios.pdf
    [[ -s out/ratios.svg && -s out/ratios.png ]]
    holds out/gallery.json '[.figures[].name] == ["ratios"]'

    simulate diagram --scheme fixed -D 2 0110 --out out --quiet
    simulate plot out --panel ratios --quiet
    cp out/ratios.png first
    run -0 simulate "$TINY" --out out --quiet --seed 2 --fresh
    [[ $output == *"the figures in out/print show earlier results" && -s out/ratios.png ]]
    run -1 cmp first/ratios.png out/ratios.png
    quietly "$TINY" --out out --seed 3 --fresh
    basename -a out/*.{svg,gp} out/print/*.svg | prints "blocks.svg blocks.gp ratios.svg" xargs
    [[ ! -e out/ratios.pdf && ! -e out/ratios.png ]]
}

@test "an edited script or its data is kept, with a warning, and still draws" {
    simulate "$TINY" --out out --quiet
    sed -i 's/"measured"/"mine"/' out/ratios.gp
    silent quietly "$TINY" --out out
    run -0 simulate plot out --quiet
    [[ $output == *"out/ratios.gp or its data was edited, so it is kept as ratios_edited.gp"* ]]
    (cd out && gnuplot ratios_edited.gp)
    prints out/ratios_edited.svg grep -l mine out/ratios.svg out/ratios_edited.svg
    echo '# a note' >>out/ratios.dat
    quietly "$TINY" --out out --seed 2 --fresh
    grep -q 'a note' out/ratios_edited_2.dat
    [[ ! -e out/ratios.gp && -s out/ratios_edited.gp ]]
}

@test "a script without checksums counts as edited if it is newer than the list of figures" {
    simulate "$TINY" --out out --quiet --format pdf
    sed -i 1d out/ratios.gp
    touch -d yesterday out/ratios.gp
    silent simulate plot out --quiet
    [ -s out/ratios.pdf ]
    sed -i 1d out/ratios.gp
    touch -d tomorrow out/ratios.gp
    simulate plot out --quiet
    [ -s out/ratios_edited.gp ]
}

@test "Ctrl-C ends gnuplot, keeps the results and leaves no stale figure" {
    simulate "$TINY" -M 1:3 --out out --quiet
    fake_gnuplot "[ -z \"\$4\" ] || { echo \$\$ >'$PWD/started'; exec sleep 600; }"
    PATH=$PWD/bin:$PATH "$SIMULATE" "$TINY" -M 2:4 --out out --quiet 2>errors 3>&- &
    wait_until larger_than started 0
    kill -INT $!
    wait $! || echo $? >status
    prints 1 cat status
    grep -q "interrupted while plotting" errors
    [ ! -d "/proc/$(<started)" ]
    holds out/results.json '.partial == false'
    silent find out -name '*.svg' -o -name '*.tmp'
}

@test "plots are drawn with SIGCHLD ignored, and with a relative entry in PATH" {
    env --ignore-signal=CHLD "$SIMULATE" "$TINY" --out out --quiet
    mkdir bin
    ln -s "$(command -v gnuplot)" bin
    silent env PATH=bin "$SIMULATE" plot out --out again --quiet
    cmp out/ratios.svg again/ratios.svg
}

@test "a gnuplot that is too old, or lacks a format, is refused before the run" {
    fake_gnuplot "exec '$(command -v gnuplot)' -e \"\$(echo \"\$3\" | sed 's/ pdfcairo / none /')\""
    PATH=$PWD/bin:$PATH fails 1 "without the terminal pdfcairo" "$TINY" --out out --format png,pdf
    fake_gnuplot "echo version 5.2.5 with svg"
    PATH=$PWD/bin:$PATH fails 1 "need gnuplot 5.2.6 or later, not 5.2.5" "$TINY" --out out
    [ ! -e out ]
    PATH=$PWD/bin:$PATH silent quietly "$TINY" --out out
}

@test "scripts spell out plain text, and any text makes a valid SVG" {
    # shellcheck disable=SC2016
    jq '.title = "é @x #1 $y; {z} `1\"2\\3 " + ([65534, 65535] | implode) + " &#xZ; ]]>"' "$TINY" >c.json
    silent simulate c.json -M 1:3 --out out --quiet
    grep -qF '"R/R* (log scale)"' out/sweep.gp
    prints 1 grep -c '\\[0-7][0-7][0-7]' out/sweep.gp
    xmllint --nonet --xpath 'string(/)' out/sweep.svg >text
    # shellcheck disable=SC2016
    grep -qF 'é @x #1 $y; {z} `1"2\3 ��' text
}

@test "plot draws the chosen panels and schemes, and says what else there is" {
    simulate "$TINY" -M 1:3 --out out --quiet --no-plots
    simulate plot out --panel sweep_multi --width 89mm --quiet
    prints out/print/sweep_multi.svg find out -name '*.svg'
    grep -q 'width="385"' out/print/sweep_multi.svg
    run -1 grep -F "$(jq -r .title "$TINY")" out/print/sweep_multi.svg
    simulate plot out --scheme MULTI,fixed --quiet
    grep -q multi-chunk out/print/sweep.svg
    run -1 grep variable out/print/{sweep,ratios}.svg
    fails 2 "there is no 'x'; expected all, sweep_variable, sweep_variable_parts," plot out --panel x
    fails 2 "the results have no 'mult'; did you mean 'multi'?" plot out --scheme fixed,mult
    fails 2 "--width: expected 2.73in to 30in" plot out --width 3.5
}
