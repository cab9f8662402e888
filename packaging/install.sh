#!/bin/bash
# install.sh install DESTDIR PREFIX BUILD, or install.sh uninstall DESTDIR PREFIX.
# Run by make, from the top of the source tree.
set -euo pipefail
umask 022

action=$1 prefix=${3%/} root=$2${3%/}
name=dedup-simulate
program=$root/bin/$name
manual=$root/share/man/man1/$name.1
completion=$root/share/bash-completion/completions/$name
data=$root/share/$name
docs=$root/share/doc/$name

if [[ $3 != /* ]]; then
    echo "PREFIX: '$3' is not an absolute path" >&2
    exit 2
fi

# Calls `$1 SOURCE TARGET` for each file that is installed as it is.
each_plain_file() {
    local file
    while IFS= read -r file; do
        "$1" "$file" "$data/$file"
    done < <(find configs -type f)
    while IFS= read -r file; do
        "$1" "$file" "$docs/$file"
    done < <(find docs -type f && find . -maxdepth 1 -name README.md)
    "$1" packaging/copyright "$docs/copyright"
}

copy() {
    install -D -m 644 "$1" "$2"
}

remove() {
    rm -f "$2"
}

if [[ $action == install ]]; then
    build=$4
    install -D -m 755 "$build/simulate" "$program"
    mkdir -p "${manual%/*}" "${completion%/*}"
    "$build/packaging/describe" manual "$prefix" >"$manual"
    { cat packaging/completion.bash && "$build/packaging/describe" completion; } >"$completion"
    each_plain_file copy
    echo "installed $program"
else
    rm -f "$program" "$manual" "$completion"
    each_plain_file remove
    for folder in "$data" "$docs"; do
        [[ ! -d $folder ]] || find "$folder" -type d -empty -delete
    done
fi
