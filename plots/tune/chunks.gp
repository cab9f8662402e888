# A scheme's chunk lengths, by octave.
set logscale x
set xrange [x_from:x_to]
set yrange [y_from:y_to]
set xtics @x_tics
set ytics @y_tics
plot data index block using 1:2:1:(1.97 * $1):(0):2 with boxxyerror fillstyle solid noborder \
        linecolor rgb (grey ? "#AAAAAA" : scheme_colour(scheme)) notitle, \
    data index block every ::0::0 using (mean):(0):(0):(y_to) with vectors nohead dashtype 12 \
        linewidth 1.6 linecolor rgb ink title key[1] at screen key_x[1], screen key_y[1]
