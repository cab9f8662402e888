unset label
unset arrow
unset logscale
