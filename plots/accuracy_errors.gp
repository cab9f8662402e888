# The error of the predicted excess, against the measured one.
set logscale x
set xrange [x_from:x_to]
set yrange [y_from:y_to]
set xtics @x_tics
set ytics @y_tics
within(percent) = percent < y_from ? y_from : percent > y_to ? y_to : percent
off(ratio) = within(100 * (($5 - 1) / (ratio - 1) - 1))
plot data index block using ($2 - 1):(off($4)):(0):(off($3) - off($4)) \
        with vectors nohead linewidth 0.8 linecolor rgb "#BBBBBB" notitle, \
    0 with lines linecolor rgb ink linewidth 0.8 notitle, \
    for [s = 0:2] data index block using ($1 == s ? $2 - 1 : NaN):(off($2)) with points \
        pointtype scheme_point(s) pointsize 0.45 linecolor rgb scheme_colour(s) \
        title key[s + 1] at screen key_x[s + 1], screen key_y[s + 1]
