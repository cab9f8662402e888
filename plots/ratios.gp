# A line for each setting: its ratio, and its bounds.
set border 1
set logscale x
set xrange [ratio_from:ratio_to]
set xtics @ratio_tics
set yrange [depth:0]
unset ytics
unset grid
of(scheme, value) = $2 == scheme ? value : NaN
plot data using (ratio_from):1:(ratio_to - ratio_from):(0) with vectors nohead \
        linecolor rgb faint notitle, \
    data using (on_axis($6)):1 with points pointtype 6 pointsize 1.1 linewidth 1.3 \
        linecolor rgb ink title key[2] at screen key_x[2], screen key_y[2], \
    data using (on_axis($7)):1 with points pointtype 2 pointsize 1 linewidth 1.3 \
        linecolor rgb ink title key[3] at screen key_x[3], screen key_y[3], \
    for [s = 0:last_scheme] data using (of(s, clamped($4))):1:(clamped($5) - clamped($4)):(0) \
        with vectors nohead linewidth 2 linecolor rgb scheme_colour(s) notitle, \
    for [end = 4:5] data using (beyond(column(end)) ? on_axis($3) : NaN):1: \
        (clamped(column(end)) - on_axis($3)):(0) with vectors @arrow_head linecolor rgb ink notitle, \
    for [s = 0:last_scheme] data using (of(s, on_axis($3))):1 with points pointtype 7 \
        pointsize 0.8 linecolor rgb scheme_colour(s) notitle, \
    keyentry with points pointtype 7 pointsize 0.8 linecolor rgb ink \
        title key[1] at screen key_x[1], screen key_y[1]
