# What every figure shares. Sizes are in SVG pixels, 110 to the inch in a PDF.
if (!exists("format")) { format = "svg" }
if (!exists("output")) { output = "./" . name . "." . format }
data = "./" . name . ".dat"
set encoding utf8
family = "Liberation Sans"
if (format eq "svg") {
    set terminal svg size width,height fixed noenhanced \
        font "Liberation Sans,13" background "white"
}
if (format eq "pdf") {
    set terminal pdfcairo size width/110.0,height/110.0 noenhanced \
        font "Liberation Sans,13" fontscale 0.49 linewidth 0.8 background "white"
}
if (format eq "png") {
    zoom = width < 600 ? 4 : 2
    set terminal pngcairo size zoom*width,zoom*height noenhanced font "Liberation Sans,13" \
        fontscale 0.75*zoom linewidth zoom pointscale 1.5*zoom background "white"
}
set output output

# Fixed, variable and multi are schemes 0, 1 and 2, and a config's own follow. The colours start
# with Okabe and Ito's, which readers with any common colour blindness can tell apart.
of_scheme(scheme, papers, others) = scheme < 3 ? word(papers, int(scheme) + 1) : \
    word(others, (int(scheme) - 3) % words(others) + 1)
colours = "#E69F00 #882255 #56B4E9 #999933 #332288 #CC79A7 #117733 #000000 #44AA99 #8C510A"
greys = "#000000 #000000 #000000 #666666 #666666 #666666 #AAAAAA #AAAAAA #AAAAAA"
scheme_colour(scheme) = grey ? of_scheme(scheme, "#888888 #000000 #555555", greys) : \
    of_scheme(scheme, "#D55E00 #0072B2 #009E73", colours)
scheme_point(scheme) = int(of_scheme(scheme, "5 7 9", "11 13 15"))
scheme_label(scheme) = word("fixed-length variable-length multi-chunk", int(scheme) + 1)
pale(colour) = grey ? "#CCCCCC" : "#A8" . colour[2:7]
# The parts of a code, from light to dark.
part_colour(part) = \
    word(grey ? "#DDDDDD #A5A5A5 #626262 #000000" : "#DDDDDD #E69F00 #A0407A #111111", part)
ink = "#222222"
faint = "#DDDDDD"

set border 3 back linecolor rgb ink
set tics nomirror out scale 0.6
set grid ytics back linetype 1 linecolor rgb faint linewidth 0.6
set datafile separator tab
