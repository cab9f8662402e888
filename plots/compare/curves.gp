# A value, or its change, against x. Each curve has a block of data, and its input's colour.
if (!linear) { set logscale y }
if (!x_linear) { set logscale x }
set xrange [x_from:x_to]
set yrange [ratio_from:ratio_to]
set xtics @x_tics
set ytics @ratio_tics
if (change) { set arrow from graph 0, first 0 to graph 1, first 0 nohead back linecolor rgb ink }
own(i) = block + i - 1
colour(i) = scheme_colour(inputs[i])
dashes(i) = variants[i] == 0 ? 1 : 11 + (variants[i] - 1) % 3
if_shown(as, value) = $6 == as ? on_axis(value) : NaN
plot for [i = 1:count] for [end = 4:5] data index own(i) \
        using 2:(on_axis($3)):(0):(clamped(column(end)) - on_axis($3)) \
        with vectors nohead linewidth 1.6 linecolor rgb colour(i) notitle, \
    for [i = 1:count] for [end = 4:5] data index own(i) \
        using 2:(beyond(column(end)) ? on_axis($3) : NaN):(0):(clamped(column(end)) - on_axis($3)) \
        with vectors @arrow_head linecolor rgb colour(i) notitle, \
    for [i = 1:count] data index own(i) using 2:(on_axis($3)) with lines dashtype dashes(i) \
        linewidth 1.3 linecolor rgb colour(i) title key[i] at screen key_x[i], screen key_y[i], \
    for [i = 1:count] for [as = 0:2] data index own(i) using 2:(if_shown(as, $3)) with points \
        pointtype (as == 2 ? 2 : 7 - as) pointsize 0.6 linecolor rgb colour(i) notitle
