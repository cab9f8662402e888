# What the plots of results share. Positions are in pixels from the top left.
across(pixels) = pixels / (1.0 * width)
down(pixels) = 1 - pixels / (1.0 * height)
set label 1 heading at screen across(14), screen down(20) left font family . " Bold,16" noenhanced
set label 2 subheading at screen across(14), screen down(top - 14) left noenhanced

# Where a ratio goes on its axis; an interval's end stops at the axis's.
on_axis(ratio) = ratio - shift
clamped(ratio) = ratio - shift < ratio_from ? ratio_from : \
    ratio - shift > ratio_to ? ratio_to : ratio - shift
source_label(row) = sprintf("set label source at screen across(14), first %d left " . \
    "font family . ' Bold,13' noenhanced front", row)
setting_label(row) = sprintf("set label setting at graph 0, first %d right offset -1, 0 " . \
    "noenhanced", row)
set xtics offset 0, 0.45
set xlabel offset 0, 0.9
# Each entry of a key is placed by itself: gnuplot misjudges the width of text.
set key Left reverse samplen 2
