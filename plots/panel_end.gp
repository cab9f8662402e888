unset label
unset arrow
unset logscale
set xtics norotate autojustify offset 0, tic_lift
