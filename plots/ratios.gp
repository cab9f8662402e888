# A row for each setting: its measured ratio, and its bounds.
set tmargin at screen down(top + 4)
set bmargin at screen down(height - 82)
set lmargin at screen across(margin)
set rmargin at screen across(width - 110)
set border 1
set logscale x
set xrange [ratio_from:ratio_to]
set xtics @ratio_tics
set xlabel ratio_label
set yrange [rows + 0.7:0.5]
unset ytics
unset grid
key_line = down(height - 16)
set label "R/R*" at graph 1, first 1 left offset 1.5, 0 font family . " Bold,13"

of(scheme, column) = column(2) == scheme ? column(column) : NaN
plot data using (ratio_from):1:(ratio_to - ratio_from):(0) with vectors nohead \
        linecolor rgb faint notitle, \
    data using (ratio_to):1:9 with labels left offset 1.5, 0 notitle, \
    data using (on_axis($6)):1 with points pointtype 6 pointsize 1.1 linewidth 1.3 \
        linecolor rgb ink title "bound from the proof" at screen across(470), screen key_line, \
    data using (on_axis($7)):1 with points pointtype 2 pointsize 1 linewidth 1.3 \
        linecolor rgb ink title "theorem" at screen across(670), screen key_line, \
    for [s = 0:last_scheme] data using (clamped(of(s, 4))):1:(clamped($5) - clamped($4)):(0) with vectors \
        nohead linewidth 2.5 linecolor rgb scheme_colour(s) notitle, \
    for [s = 0:last_scheme] data using (on_axis(of(s, 3))):1 with points pointtype scheme_point(s) \
        pointsize 0.9 linecolor rgb scheme_colour(s) notitle, \
    keyentry with points pointtype 7 pointsize 0.9 linecolor rgb ink \
        title "measured, in its scheme's colour" at screen across(210), screen key_line
