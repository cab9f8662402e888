#!/usr/bin/env bats
load common

# prose PAGE: the page without its fenced blocks.
prose() {
    awk '/^```/ { fenced = !fenced; next } !fenced' "$1"
}

# anchors PAGE: its headings, as GitHub names them.
anchors() {
    prose "$1" | LC_ALL=C sed -nE '/^#+ /{ s/^#+ //; s/[^[:alnum:] _-]//g; s/ /-/g; s/.*/\L&/p }'
}

# broken_links PAGE...: prints each link to a file or a heading that does not exist.
broken_links() {
    local page links link file headings
    for page; do
        links=$(prose "$page" | awk '{
            gsub(/`[^`]*`/, "")
            for (; match($0, /\]\([^)]*\)/); $0 = substr($0, RSTART + RLENGTH))
                print substr($0, RSTART + 2, RLENGTH - 3) }')
        while read -r link; do
            [[ -n $link && $link != *://* ]] || continue
            file=${page%/*}/${link%%#*}
            [[ $link != '#'* ]] || file=$page
            if [[ ! -e $file ]]; then
                echo "$page: $link"
            elif [[ $link == *'#'* ]]; then
                headings=$(anchors "$file")
                grep -qxF -- "${link#*#}" <<<"$headings" || echo "$page: $link"
            fi
        done <<<"$links"
    done
}

@test "a link to a missing file or heading is found" {
    printf '%s\n' '# Bounds on R/R*' '```sh' '# comment' '```' >b.md
    printf '%s\n' '# Top' '[a](#top) [b](b.md#bounds-on-rr) [c](c.md) [d](b.md#comment) [e](#end)' >a.md
    prints $'./a.md: c.md\n./a.md: b.md#comment\n./a.md: #end' broken_links ./a.md
}

@test "every link in the manual leads to a file and a heading" {
    silent broken_links "$ROOT/README.md" "$ROOT"/docs/*.md
}

@test "the README links to every page" {
    for page in "$ROOT"/docs/*.md; do
        echo "$page"
        grep -qF "](docs/${page##*/})" "$ROOT/README.md"
    done
}
