# The table of ratios that every benchmark prints.

ratio_heading() {
    printf '%-58s %7s  %-9s %s\n' "" ratio target measured
}

# ratio_row WHAT VALUE REFERENCE UNIT [TARGET]
ratio_row() {
    awk -v what="$1" -v a="$2" -v b="$3" -v unit="$4" -v target="${5:-}" 'BEGIN {
        printf "%-58s %7.2f  %-9s %.4g / %.4g %s\n", what, a / b, target, a, b, unit }'
}
