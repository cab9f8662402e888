# One scheme against its main parameter, such as D or M: the panel of its ratio.
panel_top = top + panel * (height - top) / panels
panel_bottom = panel_top + (height - top) / panels
block = 2 * int(panel)
colour = scheme_colour(scheme)
set tmargin at screen down(panel_top + 32)
set bmargin at screen down(panel_bottom - 134)
set xlabel x_label
if (caveat ne "") {
    set label 5 "ringed: " . caveat at graph 1, graph 1 right offset 0, 0.1 front font ",11"
}
unset logscale
left_of(x, part) = x_log > 0 ? x / x_step ** part : x - x_step * part
set xrange [left_of(line_from, 0.7):left_of(line_to, -0.7)]
if (x_log > 0) {
    set logscale x
    set xtics autofreq
} else {
    if (x_large > 0) { set xtics autofreq } else { set xtics ceil((line_to - line_from + 1) / 20.0) }
}
set format x (x_large > 0 && x_to < 1e7 ? "%.0f" : "%g")
set label 3 scheme_label(scheme) . curve at graph 0, graph 1 left offset 0, 1 \
    textcolor rgb colour font family . " Bold,14"

set lmargin at screen across(90)
set rmargin at screen across(measured > 0 ? 530 : width - 20)
set logscale y
set yrange [ratio_from:ratio_to]
set ytics @ratio_tics
set label 4 ratio_label at screen across(16), graph 0.5 center rotate by 90 font ",12"
key_x(column) = across(120 + 140 * column)
key_y(line) = down(panel_bottom - 70 + 26 * line)
pale(rgb) = "#A8" . rgb[2:7]
mark(x) = $2 == x ? on_axis(measured > 0 ? $3 : $6) : NaN
named(what, x) = x == x ? sprintf("%s %s = %.0f", what, x_name, x) : ""
# The prediction is a pale band without points. Measured points are joined only if there is none.
plot data index block + 1 using 1:(on_axis($2)) with lines linewidth 5 \
        linecolor rgb pale(colour) title (has_prediction > 0 ? "predicted, not measured" : "") \
        at screen key_x(1), screen key_y(0), \
    data index block using 2:(on_axis($6)) with linespoints dashtype (6, 4) linewidth 1.3 \
        pointtype 7 pointsize 0.25 linecolor rgb ink title (has_theory > 0 ? "bound" : "") \
        at screen key_x(0), screen key_y(1), \
    data index block using 2:(on_axis($8)) with points pointtype 2 linewidth 1.3 \
        linecolor rgb ink title (has_theory > 0 ? "theorem" : "") \
        at screen key_x(1), screen key_y(1), \
    data index block using 2:(clamped($4)):(0):(clamped($5) - clamped($4)) with vectors nohead \
        linewidth 2 linecolor rgb colour notitle, \
    data index block using 2:(has_prediction > 0 ? NaN : on_axis($3)) with lines linewidth 1.8 \
        linecolor rgb colour notitle, \
    data index block using 2:(on_axis($3)) with points pointtype scheme_point(scheme) \
        pointsize 0.65 linecolor rgb colour \
        title (measured > 0 ? "measured" : "") \
        at screen key_x(0), screen key_y(0), \
    data index block using 2:(mark(best)) with points pointtype 6 pointsize 1.5 linewidth 1.3 \
        linecolor rgb ink title (rank eq "best" ? named(rank, best) : rank) \
        at screen key_x(0), screen key_y(2), \
    data index block using 2:(mark(proof)) with points pointtype 4 pointsize 1.4 linewidth 1.3 \
        linecolor rgb ink title named("proof's", proof) \
        at screen key_x(1), screen key_y(2), \
    data index block using 2:(mark(optimized)) with points pointtype 12 pointsize 1.7 \
        linewidth 1.3 linecolor rgb ink title named("optimized", optimized) \
        at screen key_x(2), screen key_y(2)
unset label 1
unset label 2
unset label 5
