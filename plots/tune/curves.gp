# A curve for each scheme. A block of data has: mean chunk in bytes, value, whether it is the best.
set logscale x
if (!y_linear) { set logscale y }
set xrange [x_from:x_to]
set yrange [y_from:y_to]
set xtics @x_tics
set ytics @y_tics
plot for [i = 1:count] data index i - 1 using 1:2 with linespoints linewidth 1.6 \
        linecolor rgb scheme_colour(schemes[i]) pointtype scheme_point(schemes[i]) pointsize 0.7 \
        title key[i] at screen key_x[i], screen key_y[i], \
    for [i = 1:count] data index i - 1 using 1:($3 != 0 ? $2 : NaN) with points linewidth 1.3 \
        linecolor rgb scheme_colour(schemes[i]) pointtype 6 pointsize 1.7 notitle
