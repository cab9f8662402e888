# The best M over E(L) and B/A, one panel for each scheme with an anchor. Both go in powers of 4.
set multiplot
place(value) = log(value) / log(4)
set lmargin at screen across(80)
set rmargin at screen across(width - 110)
set xrange [3.5:12.5]
set yrange [0.5:5.5]
set xtics ("256" 4, "1024" 5, "4096" 6, "2^14" 7, "2^16" 8, "2^18" 9, "2^20" 10, "2^22" 11, "2^24" 12)
set ytics ("4" 1, "16" 2, "64" 3, "256" 4, "1024" 5)
unset grid
set xlabel "E(L), a symbol's mean length in bits"
set label 4 "B/A, copies of a symbol" at screen across(16), graph 0.5 center rotate by 90 font ",12"
set palette defined (0 "#FFFFF0", 1 "#FEE391", 2 "#FB9A29")
set logscale cb
set cbrange [0.001:100]
set cbtics ("1.001" 0.001, "1.01" 0.01, "1.1" 0.1, "2" 1, "11" 10, "101" 100)
set label 5 "predicted R/R*" at graph 1, graph 1 left offset 0.5, 1
digits(ratio) = sprintf(ratio < 1.01 ? "%.4f" : ratio < 1.1 ? "%.3f" : ratio < 10 ? "%.2f" : "%.0f", ratio)
do for [scheme = 1:2] {
    panel_top = top + (scheme - 1) * (height - top) / 2
    set tmargin at screen down(panel_top + 36)
    set bmargin at screen down(panel_top + (height - top) / 2 - 56)
    set label 3 scheme_label(scheme) at graph 0, graph 1 left offset 0, 1 \
        textcolor rgb scheme_colour(scheme) font family . " Bold,14"
    set label 6 "framed: with the measured best M and its R/R* in italics" at graph 0.97, graph 1 \
        right offset 0, 1 font ",11"
    where(value) = $1 == scheme && value == value ? place($2) : NaN
    plot data using (where($5)):(place($3)):(0.49):(0.485):($5 - 1) with boxxyerror \
            fillstyle solid noborder fillcolor palette notitle, \
        data using (where($7)):(place($3)):(0.48):(0.47) with boxxyerror \
            fillstyle empty linewidth 1.5 linecolor rgb ink notitle, \
        data using (where($5)):(place($3) + 0.24):(sprintf("M = %.0f", $4)) with labels \
            font family . " Bold,12" notitle, \
        data using (where($5)):(place($3)):(digits($5)) with labels font ",12" notitle, \
        data using (where($7)):(place($3) - 0.27):(sprintf("%.0f: %s", $6, digits($7))) \
            with labels font family . " Italic,11" notitle
    unset label 1
    unset label 2
}
unset multiplot
