# Beside it, the panel of what the code is made of.
set label 3 "where the bits go" textcolor rgb ink
set lmargin at screen across(620)
set rmargin at screen across(width - 20)
set xrange [left_of(x_from, 0.7):left_of(x_to, -0.7)]
unset logscale y
set yrange [0:100]
set ytics autofreq 20
set label 4 "Share of the code's bits, %" at screen across(566), graph 0.5
array part_names[4] = ["new content", "re-stored boundary chunks", "pointers", "flags, run lengths"]
array part_colours[4] = ["#BBBBBB", "#E69F00", "#CC79A7", "#222222"]
up_to(part) = 100 * (sum [i = 1:part] column(8 + i)) / ($9 + $10 + $11 + $12)
plot for [part = 1:4] data index block \
    using 2:(0):(left_of($2, 0.42)):(left_of($2, -0.42)):(up_to(part - 1)):(up_to(part)) \
    with boxxyerror fillstyle solid noborder fillcolor rgb part_colours[part] \
    title part_names[part] \
        at screen key_x(3.85 + 1.1 * ((part - 1) % 2)), screen key_y((part - 1) / 2)
