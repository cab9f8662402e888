# What figures of panels share. Positions are in pixels from the top left.
across(pixels) = pixels / (1.0 * width)
down(pixels) = 1 - pixels / (1.0 * height)
bold(size) = sprintf("%s%sBold,%d", family, format eq "svg" ? " " : ":", size)

# Where a ratio goes on its axis. An interval's end stops at the axis's, and has an arrow there.
on_axis(ratio) = ratio - shift
clamped(ratio) = ratio - shift < ratio_from ? ratio_from : \
    ratio - shift > ratio_to ? ratio_to : ratio - shift
beyond(ratio) = ratio - shift < ratio_from || ratio - shift > ratio_to
arrow_head = "head filled size screen across(8), 22 fixed"

# Only the tics, which have powers of ten, are enhanced text.
set termoption enhanced
tic_lift = format eq "svg" ? 0.7 : 0.4
set xtics offset 0, tic_lift
set ytics offset 0.4, 0
# Each entry of a key is placed by itself: gnuplot misjudges the width of text.
set key Left reverse samplen 2 noenhanced
set dashtype 11 (6, 4)
set dashtype 12 (14, 5)
set dashtype 13 (14, 4, 3, 4)
set multiplot
