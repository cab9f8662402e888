# Stacked bars, evenly spaced. A row of the data is a value and then its parts, from the foot up.
set xrange [x_from:x_to]
set yrange [y_from:y_to]
set xtics @x_tics
set ytics @y_tics
up_to(part) = sum [i = 1:part] column(1 + i)
plot for [part = 1:4] data index block \
    using 0:(0):($0 - half_width):($0 + half_width):(up_to(part - 1)):(up_to(part)) \
    with boxxyerror fillstyle solid noborder fillcolor rgb part_colour(part) \
    title key[part] at screen key_x[part], screen key_y[part]
