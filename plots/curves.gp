# R/R* against x. Each curve has a block of data for its points, and then one for its band.
set logscale y
if (!x_linear) { set logscale x }
set xrange [x_from:x_to]
set yrange [ratio_from:ratio_to]
set xtics @x_tics
set ytics @ratio_tics
own(i) = block + 2 * (i - 1)
colour(i) = scheme_colour(schemes[i])
bound_colour(i) = count == 1 ? ink : colour(i)
dashes(number) = 11 + (number + 2) % 3
# A scheme's last curve has its filled marker; its others have hollow ones.
marker(i) = variants[i] == 0 ? scheme_point(schemes[i]) : \
    variants[i] == 1 ? scheme_point(schemes[i]) - 1 : \
    int(word("1 2 3 12 14", (variants[i] - 2) % 5 + 1))
band_key = count + 1
theorem_key = band_key + formulas + 1
ring_key = theorem_key + 1
# Points are joined only if there is no band to follow.
joined = has_band ? "points" : "linespoints"
plot for [i = 1:count] data index own(i) + 1 using 1:(on_axis($2)) with lines linewidth 5 \
        linecolor rgb pale(colour(i)) title (i == 1 ? key[band_key] : "") \
        at screen key_x[band_key], screen key_y[band_key], \
    for [i = 1:count] data index own(i) using 1:(formula[i] > 0 ? on_axis($6) : NaN) \
        with linespoints dashtype dashes(formula[i]) linewidth 1.2 pointtype marker(i) \
        pointsize 0.3 linecolor rgb bound_colour(i) notitle, \
    for [i = 1:count] for [end = 4:5] data index own(i) \
        using 2:(on_axis($3)):(0):(clamped(column(end)) - on_axis($3)) \
        with vectors nohead linewidth 1.6 linecolor rgb colour(i) notitle, \
    for [i = 1:count] for [end = 4:5] data index own(i) \
        using 2:(beyond(column(end)) ? on_axis($3) : NaN):(0):(clamped(column(end)) - on_axis($3)) \
        with vectors @arrow_head linecolor rgb colour(i) notitle, \
    for [i = 1:count] data index own(i) using 2:(on_axis($3)) with @joined pointtype marker(i) \
        pointsize 0.7 linewidth (variants[i] == 0 ? 1.6 : 1) linecolor rgb colour(i) \
        title key[i] at screen key_x[i], screen key_y[i], \
    for [i = 1:count] data index own(i) using 2:(numbered ? on_axis($3) : NaN):(strcol(7)) \
        with labels left offset (i % 3 == 0 ? -0.4 : 0.7), (i % 3 == 2 ? 0.5 : i % 3 == 1 ? -0.6 : 0.8) \
        font ",12" textcolor rgb colour(i) notitle, \
    data index block every ::0::0 using (theorem_x):(on_axis(theorem_ratio)) with points \
        pointtype 2 linewidth 1.3 linecolor rgb ink \
        title key[theorem_key] at screen key_x[theorem_key], screen key_y[theorem_key], \
    data index block every ::0::0 using (ring_x):(on_axis(ring_ratio)) with points pointtype 6 \
        pointsize 1.5 linewidth 1.3 linecolor rgb ink \
        title key[ring_key] at screen key_x[ring_key], screen key_y[ring_key], \
    for [n = 1:(formulas > 0 ? formulas : 1)] keyentry with lines dashtype dashes(n) linewidth 1.2 \
        linecolor rgb ink title (formulas > 0 ? key[band_key + n] : "") \
        at screen key_x[band_key + n], screen key_y[band_key + n]
