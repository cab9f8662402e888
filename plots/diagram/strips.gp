# Source blocks above their chunks. A row of the data is a shape from (x0, y0) to (x1, y1), or a
# text at (x0, y0), in pixels from the top left corner.
set termoption enhanced
unset border
unset tics
unset grid
unset key
set margins at screen 0, at screen 1, at screen 0, at screen 1
set xrange [0:width]
set yrange [height:0]
colour = scheme_colour(scheme)
grey = "#777777"

x(shape) = strcol(1) eq shape ? column(2) : NaN
box = '3:2:4:3:5 with boxxyerror'
line = '3:($4 - $2):($5 - $3) with vectors'
text = '3:6 with labels'
head = 'size first 7,22 fixed filled linecolor rgb ink'

plot data using (x("block")):@box fillstyle solid noborder fillcolor rgb "#EEEEEE", \
    '' using (x("tint")):@box fillstyle solid 0.3 noborder fillcolor rgb colour, \
    '' using (x("block_edge")):@line nohead linecolor rgb grey, \
    '' using (x("edge")):@line nohead linecolor rgb colour linewidth 1.5, \
    '' using (x("dashed_edge")):@line nohead linecolor rgb colour linewidth 1.5 dashtype (2,2), \
    '' using (x("anchor")):@line nohead linecolor rgb colour linewidth 3, \
    '' using (x("seam")):@line nohead linecolor rgb ink, \
    '' using (x("shaft")):@line nohead linecolor rgb ink, \
    '' using (x("arrow")):@line head @head, \
    '' using (x("span")):@line heads @head, \
    '' using (x("bit")):@text center textcolor rgb ink font family . ",14", \
    '' using (x("name")):@text center textcolor rgb ink, \
    '' using (x("note")):@text left textcolor rgb ink, \
    '' using (x("scheme")):@text left textcolor rgb colour font family . ":Bold,13", \
    '' using (x("title")):@text left textcolor rgb ink font family . ",14"
