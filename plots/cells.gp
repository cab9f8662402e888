# Cells on a grid, coloured by their ratio. The colours darken steadily, so they hold in greyscale.
set xrange [x_from:x_to]
set yrange [y_from:y_to]
set xtics @x_tics
set ytics @y_tics
unset grid
if (grey) { set palette defined (0 "#F4F4F4", 1 "#787878") } \
else { set palette defined (0 "#FFFFD9", 1 "#FEC44F", 2 "#D4560A") }
set logscale cb
set cbrange [ratio_from:ratio_to]
set cbtics @ratio_tics offset -0.6, 0
set colorbox user origin graph 1 + 10 / inner_width, 0 size graph 12 / inner_width, 1
# Half a cell's side, less some pixels.
half(pixels, less) = pixels > 10 ? 0.5 - less / pixels : 0.5
plot data index block using ($5 == $5 ? $3 : NaN):4:(half(cell_width, 0.5)): \
        (half(cell_height, 0.5)):(on_axis($5)) \
        with boxxyerror fillstyle solid noborder fillcolor palette notitle, \
    data index block using ($6 > 0 ? $3 : NaN):4:(half(cell_width, 1)):(half(cell_height, 1)) \
        with boxxyerror fillstyle empty linewidth 1.8 linecolor rgb ink \
        title key[1] at screen key_x[1], screen key_y[1], \
    for [line = 1:3] data index block \
        using (line <= lines ? $3 : NaN):($4 + line_step * ((lines + 1) / 2.0 - line)): \
        (strcol(6 + line)) with labels font (line == 1 && lines > 1 ? bold(12) : ",12") \
        noenhanced notitle
