# An empty input has no chunks, so there is nothing to put on axes.
unset border
unset tics
unset grid
unset key
plot [0:1] [0:1] -1 notitle
