# An empty input has no chunks, so there is nothing to put on axes.
set title heading textcolor rgb ink
unset border
unset tics
unset grid
set label "The input is empty: every setting encodes it in 0 bits." at graph 0.5, 0.5 center
plot [0:1] [0:1] -1 notitle
