# A panel for each scheme. A block of data has: where an octave starts, in bytes, and its share of
# the chunks, in %.
pixels(y) = 1.0 * y / height
above = 40 + 18 * heading_lines
panel = (height - above - 10.0) / n

set multiplot
set label 1 heading at screen 0.5, 1 - pixels(22) center textcolor rgb ink
set lmargin at screen 0.09
set rmargin at screen 0.95
set style fill solid noborder
set xlabel "chunk length (bytes; a bar includes its left edge)" offset 0,0.6
set xtics offset 0,0.3
set ylabel "% of the chunks"
set yrange [0:*]
do for [i=1:n] {
    set tmargin at screen 1 - pixels(above + (i - 1) * panel + 20)
    set bmargin at screen 1 - pixels(above + i * panel - 84)
    set title scheme_label(ids[i]) . ", " . best[i] . ": mean (dashed) " . \
        sprintf(mean[i] < 1000 ? "%.4g" : "%.0f", mean[i]) . " B" \
        offset 0,-0.6 textcolor rgb scheme_colour(ids[i])
    set arrow 1 from mean[i], graph 0 to mean[i], graph 1 nohead front dashtype 2 linewidth 2 \
        linecolor rgb ink
    plot data index i - 1 using 1:2:1:(1.97 * $1):(0):2 with boxxyerror \
        linecolor rgb scheme_colour(ids[i]) notitle
    unset label 1
}
unset multiplot
