#!/usr/bin/env bash
# Prints the config of the figure of predicted against measured rates: COUNT sources, drawn from a
# fixed seed. Usage: scripts/random_sources.sh COUNT
set -euo pipefail

state=20170116

# draw N: sets `drawn` to one of 0..N-1.
draw() {
    state=$((state * 48271 % 2147483647))
    drawn=$((state % $1))
}

# spread LEAST OCTAVES: sets `drawn` to a number from LEAST up, each octave as likely as the next.
spread() {
    draw "$2"
    local low=$(($1 << drawn))
    draw "$low"
    drawn=$((low + drawn))
}

# One that a trial counts in some hundredths of a second.
print_source() {
    local A=0 B=0 L=0
    while ((B == 0 || B > 50000 || A * L > 4000000)); do
        spread 128 5 && A=$drawn
        spread $((2 * A)) 8 && B=$drawn
        spread 128 7 && L=$((2 * drawn))
    done
    local laws=("$L" "{\"type\": \"uniform\", \"min\": $((L / 2)), \"max\": $((3 * L / 2))}"
        "{\"type\": \"table\", \"values\": [$L, $((2 * L))], \"weights\": [3, 1]}")
    draw ${#laws[@]}
    printf '    {"A": %d, "B": %d, "length": %s}' "$A" "$B" "${laws[drawn]}"
}

cat <<END
{
  "title": "The prediction against counts",
  "description": "$1 sources drawn at random by scripts/random_sources.sh, each under seven settings.",
  "plot": "accuracy",
  "schemes": {"fixed": {}, "variable": {"M": [4, 7, 10]}, "multi": {"M": [4, 6, 9]}},
  "trials": 10,
  "source": [
END
for ((i = 1; i <= $1; i++)); do
    print_source
    ((i == $1)) && echo || echo ,
done
printf '  ]\n}\n'
