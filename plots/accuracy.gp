# The predicted against the measured excess, and beside it the error.
set multiplot
set tmargin at screen down(top + 20)
set bmargin at screen down(height - 92)
set logscale xy
set xrange [excess_from:excess_to]
set yrange [excess_from:excess_to]
set xtics @excess_tics
set ytics @excess_tics
set xlabel "measured R/R* - 1"
set lmargin at screen across(90)
set rmargin at screen across(480)
set label 3 "predicted R/R* - 1" at screen across(16), graph 0.5 center rotate by 90 font ",12"
set label 4 count at graph 0.03, graph 0.95 front
mine(scheme, value) = $1 == scheme ? value : NaN
plot x with lines linecolor rgb ink linewidth 0.8 title "equal" \
        at screen across(120), screen down(height - 22), \
    for [scheme = 0:last_scheme] data using (mine(scheme, $2 - 1)):($5 - 1) with points \
        pointtype scheme_point(scheme) pointsize 0.45 linecolor rgb scheme_colour(scheme) \
        title (scheme < 6 ? scheme_label(scheme) : "") \
        at screen across(240 + 150 * scheme), screen down(height - 22)
unset label 1
unset label 2
unset label 4

set lmargin at screen across(590)
set rmargin at screen across(width - 20)
unset logscale y
set yrange [-10:10]
set ytics autofreq 2
set label 3 "error of the predicted excess, %" at screen across(536), graph 0.5
within(percent) = percent < -10 ? -10 : percent > 10 ? 10 : percent
off(ratio) = within(100 * (($5 - 1) / (ratio - 1) - 1))
plot for [scheme = 0:last_scheme] data using (mine(scheme, $2 - 1)):(off($4)):(0):(off($3) - off($4)) \
        with vectors nohead linewidth 0.8 linecolor rgb "#BBBBBB" notitle, \
    0 with lines linecolor rgb ink linewidth 0.8 notitle, \
    for [scheme = 0:last_scheme] data using (mine(scheme, $2 - 1)):(off($2)) with points \
        pointtype scheme_point(scheme) pointsize 0.45 linecolor rgb scheme_colour(scheme) notitle
unset multiplot
