# A panel for each scheme. A block of data has: the main parameter, then the running sums of new
# chunks, pointers, run lengths, flags and header, in % of the input.
array bars[n]
array tops[n]
do for [i=1:n] {
    stats data index i - 1 using 6 nooutput
    bars[i] = STATS_records
    tops[i] = STATS_max
}
pixels(y) = 1.0 * y / height
above = 40 + 18 * heading_lines
panel = (height - above - 10.0) / n

set multiplot
set label 1 heading at screen 0.5, 1 - pixels(22) center textcolor rgb ink
set lmargin at screen 0.09
set rmargin at screen 0.80
set style fill solid noborder
set boxwidth 0.7 absolute
set ylabel "% of the input"
set key at screen 0.81, graph 1 left top Left reverse samplen 1.5
set xtics font ",10" offset 0,0.3
do for [i=1:n] {
    set tmargin at screen 1 - pixels(above + (i - 1) * panel + 20)
    set bmargin at screen 1 - pixels(above + i * panel - 84)
    set title scheme_label(ids[i]) . ": " . rank[i] . " at " . best[i] . ", " . best_share[i] \
        offset 0,-0.6 textcolor rgb scheme_colour(ids[i])
    set xlabel x_labels[i] offset 0,0.6
    pad = bars[i] < 5 ? (5 - bars[i]) / 2.0 : 0
    set xrange [-0.6 - pad:bars[i] - 0.4 + pad]
    set yrange [0:1.05 * tops[i]]
    stride = int(ceil(bars[i] / most_labels))
    plot data index i - 1 using 0:6 with boxes linecolor rgb ink title "flags, header", \
        "" index i - 1 using 0:4 with boxes linecolor rgb "#BBBBBB" \
            title has_runs[i] != 0 ? "run lengths" : "", \
        "" index i - 1 using 0:3 with boxes linecolor rgb "#CC79A7" title "pointers", \
        "" index i - 1 using 0:2 with boxes linecolor rgb scheme_colour(ids[i]) \
            title "new chunks", \
        "" index i - 1 every stride using ($0 * stride):(0):xtic($1 < 1e6 ? strcol(1) : \
            sprintf("%.1e", $1)) with dots linecolor rgb ink notitle
    unset label 1
}
unset multiplot
