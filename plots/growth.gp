# The ratio against one parameter of the source: a data block for each series.
set tmargin at screen down(top + 8)
set bmargin at screen down(height - key_height - 72)
set lmargin at screen across(96)
set rmargin at screen across(width - 30)
set logscale xy
if (x_is_linear > 0) { unset logscale x }
set xrange [x_from:x_to]
set xtics @x_tics
set xlabel x_label
set yrange [ratio_from:ratio_to]
set ytics @ratio_tics
set label ratio_label at screen across(20), graph 0.5 center rotate by 90
key_y(line) = down(height - key_height + 19 * (line - 1))

# A scheme's last series has its filled marker; its others have hollow ones.
colour(i) = scheme_colour(schemes[i])
marker(i) = variants[i] == 0 ? scheme_point(schemes[i]) : \
    variants[i] == 1 ? scheme_point(schemes[i]) - 1 : \
    int(word("12 1 2 3 14", (int(variants[i]) - 2) % 5 + 1))
line = count + 1
do for [s = 0:last_scheme] {
    if (predictions[s + 1] ne "") {
        line = line + 1
        set label "predicted for " . scheme_label(s) . ": " . predictions[s + 1] \
            at screen across(64), screen key_y(line) left noenhanced
    }
}
plot for [i = 1:count] data index i - 1 using 1:(on_axis($5)) with linespoints dashtype (6, 4) \
        pointtype marker(i) pointsize 0.35 linecolor rgb colour(i) notitle, \
    for [i = 1:count] data index i - 1 using 1:(clamped($3)):(0):(clamped($4) - clamped($3)) \
        with vectors nohead linewidth 2 linecolor rgb colour(i) notitle, \
    for [i = 1:count] data index i - 1 using 1:(on_axis($2)) with linespoints \
        pointtype marker(i) pointsize 0.8 linewidth (variants[i] == 0 ? 1.8 : 1) \
        linecolor rgb colour(i) title scheme_label(schemes[i]) . keys[i] \
        at screen across(64), screen key_y(i), \
    for [i = 1:count] data index i - 1 using 1:(shows_parameter > 0 ? on_axis($2) : NaN):(strcol(6)) \
        with labels offset (i % 3 == 0 ? 1.7 : 0), (i % 3 == 2 ? 0.8 : i % 3 == 1 ? -0.9 : -0.2) \
        textcolor rgb colour(i) notitle, \
    keyentry with lines dashtype (6, 4) linecolor rgb ink \
        title "upper bounds, where they apply and are in range" \
        at screen across(64), screen key_y(count + 1)
