# A Markov chain on 0..L. A row of the data is a state, its successor and the probability. Lengths
# are in pixels, from the middle of state 0.
set termoption enhanced
unset border
unset tics
unset grid
unset key
set margins at screen 0, at screen 1, at screen 0, at screen 1
set xrange [-80:width - 80]
set yrange [-140:height - 140]
set angles degrees
colour = scheme_colour(0)
step = 130.0
radius = 22.0

set label sprintf("Offset from one chunk to the next, for blocks of L = %d or L + 1 = %d bits", L, L + 1) \
    at -66, 129 left textcolor rgb ink font family . ",14"
set label sprintf("%s, D = %d", scheme_label(0), L) at -66, -116 left textcolor rgb colour \
    font family . ":Bold,13"
set label "Circles are offsets in bits; arrows carry probabilities." at 90, -116 left \
    textcolor rgb ink
set style arrow 1 head size first 10,20 fixed filled linecolor rgb ink linewidth 1.2
set arrow from -62, 0 to -radius, 0 arrowstyle 1
set label "start" at -48, 13 center textcolor rgb ink
do for [state = 0:int(L)] {
    set object circle at state * step, 0 size first radius fillcolor rgb colour \
        fillstyle solid 0.3 border linecolor rgb colour linewidth 1.5
    set label sprintf("%d", state) at state * step, 0 center front textcolor rgb ink \
        font family . ",15"
}

# An edge is a cubic Bezier curve, 0 <= t <= 1: a loop above, straight on, or an arc below.
bezier(t, a, b, c, d) = a * (1 - t)**3 + 3 * b * t * (1 - t)**2 + 3 * c * t**2 * (1 - t) + d * t**3
side(i, j) = i == j ? 1 : j == i + 1 ? 0 : -1
rim(i, j) = radius * (side(i, j) == 0 ? 1 : cos(60)) * (j > i ? 1 : -1)
pull(i, j) = i == j ? -42 : j > i ? 50 : -70
edge_x(t, i, j) = bezier(t, i * step + rim(i, j), i * step + pull(i, j), \
    j * step - pull(i, j), j * step - rim(i, j))
edge_y(t, i, j) = side(i, j) * bezier(t, radius * sin(60), 85, 85, radius * sin(60))
pieces = 60
tip = 0.985

plot for [k = 0:pieces - 1] data using (t = tip * k / pieces, x = edge_x(t, $1, $2)): \
        (y = edge_y(t, $1, $2)):(edge_x(t + tip / pieces, $1, $2) - x): \
        (edge_y(t + tip / pieces, $1, $2) - y) with vectors nohead linecolor rgb ink linewidth 1.2, \
    data using (x = edge_x(tip, $1, $2)):(y = edge_y(tip, $1, $2)):(edge_x(1, $1, $2) - x): \
        (edge_y(1, $1, $2) - y) with vectors arrowstyle 1, \
    data using (edge_x(0.5, $1, $2)):(edge_y(0.5, $1, $2) + 13):3 with labels textcolor rgb ink
