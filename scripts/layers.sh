#!/usr/bin/env bash
# Checks that includes point one way. The layers are those in the table of docs/development.md: a
# file may include from its own folder, and from folders of a lower layer. Run it at the top of the
# source tree.
set -euo pipefail
shopt -s globstar nullglob

awk '
    function folder_of(path,    folder) {
        for (folder in layer) {
            if (index(path, folder) == 1) {
                return folder
            }
        }
        return ""
    }
    function refuse(cause) {
        print FILENAME ":" FNR ": " cause >"/dev/stderr"
        failed = 1
    }
    FILENAME == ARGV[1] {
        if ($0 ~ /^\| [0-9]+ \| `/) {
            layer[substr($4, 2, length($4) - 2)] = $2 + 0
        }
        next
    }
    FNR == 1 && (own = folder_of(FILENAME)) == "" {
        refuse("its folder has no layer in " ARGV[1])
    }
    own != "" && /^[ \t]*#[ \t]*include[ \t]*["<](\.\.|model|schemes|bounds|sim|tests)\// {
        split($0, parts, /["<>]/)
        other = parts[2] ~ /\.\./ ? "" : folder_of(parts[2])
        if (other != own && (other == "" || layer[other] >= layer[own])) {
            refuse(own " may not include " parts[2] ", which is in no lower layer; see " ARGV[1])
        }
    }
    END { exit failed }
' docs/development.md {model,schemes,bounds,sim}/**/*.{c,h,inc}
