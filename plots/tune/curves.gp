# A curve for each scheme. A block of data has: mean chunk in bytes, value, whether it is the best.
set title heading textcolor rgb ink
set xlabel "mean chunk length (bytes)"
set rmargin 5
if (of_size != 0) {
    set ylabel "encoded size (% of the input)"
    set yrange [0:1.08 * top]
} else {
    set ylabel "dictionary entries (distinct chunks)"
    set logscale y
    set yrange [*:10**ceil(log10(1.2 * top))]
    set format y "%.0s%c"
}
set bmargin at screen (80.0 + 22 * n) / height
set key at screen 0.08, 10.0 / height left bottom Left reverse
plot for [i=1:n] data index i - 1 using 1:2 with linespoints linewidth 2 \
        linecolor rgb scheme_colour(ids[i]) pointtype scheme_point(ids[i]) pointsize 0.7 \
        title scheme_label(ids[i]) . ": " . rank[i] . " (ringed) at " . best[i] . \
            (of_size != 0 ? ", " . best_share[i] : "") . caveat[i], \
    for [i=1:n] data index i - 1 using 1:($3 != 0 ? $2 : NaN) with points linewidth 1.5 \
        linecolor rgb scheme_colour(ids[i]) pointtype 6 pointsize 2 notitle
