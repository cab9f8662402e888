#!/usr/bin/env bats
load common

@test "a config with units gives the results of the same config in bits" {
    cat >units.json <<'END'
{"source": {"A": 3, "B": 9, "length": ["1.5KiB", {"from": "100B", "to": "0.2kB", "step": "100 B"},
    {"type": "uniform", "min": "1kB", "max": "1KiB"}, {"type": "table", "values": ["64B", "1e2B"]}]},
 "schemes": {"fixed": {"D": "0.125B"}, "g": {"chunker": "gear", "M": 4, "max_chunk": "1MiB"}}, "trials": 2}
END
    cat >bits.json <<'END'
{"source": {"A": 3, "B": 9, "length": [12288, 800, 1600,
    {"type": "uniform", "min": 8000, "max": 8192}, {"type": "table", "values": [512, 800]}]},
 "schemes": {"fixed": {"D": 1}, "g": {"chunker": "gear", "M": 4, "max_chunk": 8388608}}, "trials": 2}
END
    for name in units bits; do
        simulate "$name.json" --out "$name" --quiet --no-plots
        jq .points "$name/results.json" >"$name.points"
    done
    cmp units.points bits.points
}

@test "flags take units" {
    simulate bounds "$ROOT/configs/tiny.json" --scheme fixed -D 1B:4B:x2,1GB,1TiB --out out --quiet --no-plots
    prints '[8,16,32,8000000000,8796093022208]' jq -c '[.points[0].schemes[].D]' out/results.json
    echo 0101010111 >bits.txt
    prints $'01010101\n11' simulate chunk --text --scheme fixed -D 1B <bits.txt
    simulate encode bits.txt --chunker gear:M=3,max_chunk=1KiB -o units.dup
    simulate encode bits.txt --scheme variable -M 3 --max-chunk 1024B -o flag.dup
    simulate encode bits.txt --chunker gear:M=3,max_chunk=8192 -o bits.dup
    cmp units.dup bits.dup
    cmp flag.dup bits.dup
}

@test "a unit that is unknown, ambiguous or out of place is refused" {
    while IFS='|' read -r flag value message; do
        fails 2 "$message" "$ROOT/configs/tiny.json" "$flag" "$value" --dry-run
    done <<'END'
-D|8KB|unknown unit
-D|8kb|unknown unit
-D|0.1B|too small
-D|1.1B|not a whole number of bits
-D|1.024kB|ambiguous
-D|1e30TiB|too large
-D|-1B|too small
-M|1B|not a number
END
}
