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
    valid "${configs[@]}" resolved*.json
}

@test "the schema refuses what the program refuses" {
    for change in '.trails = 3' '.trials = 0' '.source.A = 2.5' '.source.B = 5e9' 'del(.source)' \
        '.schemes.multi.M = [[3]]' '.schemes.multi.M = 63' '.schemes.fixed.D = "best"'; do
        jq "$change" "$ROOT/configs/tiny.json" >c.json
        run -1 valid c.json
        [[ $output == *ValidationError* ]]
        run -2 simulate c.json --dry-run
    done
}
