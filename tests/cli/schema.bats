#!/usr/bin/env bats
load common

valid() {
    /usr/bin/python3 - "$ROOT/configs/config.schema.json" "$@" <<'END'
import json, sys, jsonschema
for path in sys.argv[2:]:
    jsonschema.validate(json.load(open(path)), json.load(open(sys.argv[1])))
END
}

@test "the shipped configs, and their resolved forms, fit the schema" {
    mapfile -t configs < <(shipped_configs)
    [ "${#configs[@]}" -ge 10 ]
    for i in "${!configs[@]}"; do
        simulate bounds "${configs[i]}" --out out --quiet --no-plots 2>/dev/null
        jq .config out/results.json >"resolved$i.json"
    done
    simulate bounds "$ROOT/configs/tiny.json" --chunker gear:M=3,max_chunk=80,fixed:D=9,zeros \
        --coder single,multi --out out --quiet --no-plots 2>/dev/null
    jq .config out/results.json >resolved_pairs.json
    jq '.schemes = ["fixed", {multi: {M: 3}}]' "$ROOT/configs/tiny.json" >resolved_list.json
    valid "${configs[@]}" resolved*.json
}

@test "the schema refuses what the program refuses" {
    for change in '.trails = 3' '.trials = 0' '.source.A = 2.5' '.source.B = 5e9' 'del(.source)' \
        '.schemes = ["mutli"]' \
        '.schemes.multi.M = [[3]]' '.schemes.multi.M = 63' '.schemes.fixed.D = "best"' \
        '.schemes.x = {chunker: "geer", M: 3}' '.schemes.x = {chunker: "gear", M: "best"}' \
        '.schemes.x = {chunker: "gear", M: 3, max_chunk: 12}' '.schemes.x = {chunker: "zeros", D: 3}' \
        '.source.edits.flip = [2]' '.source.edits.insert = -1' '.source.align = 0' \
        '.source.popularity = {type: "zipf", exponent: -1}' '.schemes.fixed.D = "8KB"' \
        '.source.length = {type: "uniform", min: 8}'; do
        jq "$change" "$ROOT/configs/tiny.json" >c.json
        run -1 valid c.json
        [[ $output == *ValidationError* ]]
        run -2 simulate c.json --dry-run
    done
}

@test "the keys for files fit the schema, and are refused without files" {
    echo '{"files": ["a", {"hex": "62ff"}], "exclude": "*.o", "per_file": true,
           "skip_unreadable": true}' >c.json
    valid c.json
    jq '.per_file = true' "$ROOT/configs/tiny.json" >c.json
    run -1 valid c.json
    [[ $output == *ValidationError* ]]
}
