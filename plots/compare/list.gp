# A line for each row: its value, or its change, in the colour of its input.
set border 1
if (!linear) { set logscale x }
set xrange [ratio_from:ratio_to]
set xtics @ratio_tics
set yrange [depth:0]
unset ytics
unset grid
of(input, value) = $2 == input ? value : NaN
plot data using (ratio_from):1:(ratio_to - ratio_from):(0) with vectors nohead \
        linecolor rgb faint notitle, \
    data using (change ? 0 : NaN):($1 - 11):(0):(22) with vectors nohead linecolor rgb ink notitle, \
    for [i = 0:last_input] data using (of(i, clamped($4))):1:(clamped($5) - clamped($4)):(0) \
        with vectors nohead linewidth 2 linecolor rgb scheme_colour(i) notitle, \
    for [end = 4:5] data using (beyond(column(end)) ? on_axis($3) : NaN):1: \
        (clamped(column(end)) - on_axis($3)):(0) with vectors @arrow_head linecolor rgb ink notitle, \
    for [i = 0:last_input] for [as = 0:2] data using ($6 == as ? of(i, on_axis($3)) : NaN):1 \
        with points pointtype (as == 2 ? 2 : 7 - as) pointsize 0.8 linewidth 1.3 \
        linecolor rgb scheme_colour(i) notitle
