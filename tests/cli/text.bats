#!/usr/bin/env bats
load common

@test "chunk, encode and decode give the paper's examples" {
    prints $'100\n1100' simulate chunk --text --scheme variable -M 2 <<<"100 1100"
    prints 001111101010010 simulate encode --text --scheme fixed -D 2 <<<1001100
    prints 1001100 simulate decode --text --scheme=Variable -M2 <<<00111110011100
}

@test "bad text and bad codes are refused with the place" {
    fails 2 "line 2, column 2: '2' is not 0 or 1" encode --text --scheme fixed -D 2 <<<$'10\n12'
    fails 2 "empty" encode --text --scheme fixed -D 2 </dev/null
    fails 2 "standard input: bit 6: the code is truncated" \
        decode --text --scheme fixed -D 2 <<<0011111
    fails 2 "-D: the scheme multi takes -M" chunk --text --scheme multi -D 2 </dev/null
    fails 2 "did you mean 'multi'" chunk --text --scheme mutli -M 2 </dev/null
    fails 2 "the limit is 62" chunk --text --scheme multi -M 63 </dev/null
}

@test "a sampled trial encodes to the length that the run reports" {
    echo '{"source": {"A": 5, "B": 40, "length": [20, {"type": "uniform", "min": 300, "max": 500}]},
           "schemes": {"multi": {"M": 4}}, "trials": 3, "seed": 9}' >c.json
    simulate c.json --out out --quiet --no-plots
    for point in 0 1; do
        code=$(simulate sample c.json --point "$point" --trial 2 |
            simulate encode --text --scheme multi -M 4)
        holds out/results.json ".points[$point].schemes[0].bits[2] == ${#code}"
    done
    fails 2 "--point: 2 is too large: the limit is 1" sample c.json --point 2
}
