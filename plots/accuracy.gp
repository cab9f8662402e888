# The predicted against the measured excess.
set logscale xy
set xrange [x_from:x_to]
set yrange [y_from:y_to]
set xtics @x_tics
set ytics @y_tics
plot x with lines linecolor rgb ink linewidth 0.8 title key[4] at screen key_x[4], screen key_y[4], \
    for [s = 0:2] data index block using ($1 == s ? $2 - 1 : NaN):($5 - 1) with points \
        pointtype scheme_point(s) pointsize 0.45 linecolor rgb scheme_colour(s) \
        title key[s + 1] at screen key_x[s + 1], screen key_y[s + 1]
