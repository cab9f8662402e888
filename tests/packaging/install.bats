#!/usr/bin/env bats
# Everything is installed from one clone, which is deleted before any test runs.
load ../cli/common

# The repository that is cloned holds the files as they are now, committed or not.
clone_working_tree() {
    git init -q origin
    (cd "$ROOT" && git ls-files -z --cached --others --exclude-standard |
        tar --null --ignore-failed-read -T - -cf -) | tar -C origin -xf -
    git -C origin add -A
    git -C origin -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false \
        commit -q -m snapshot
    git clone -q "file://$PWD/origin" checkout
}

setup_file() {
    unset MAKEFLAGS BUILD MPI SANITIZE PREFIX DESTDIR
    cd "$BATS_FILE_TMPDIR" || return
    export HOME_PREFIX="$PWD/my prefix" DEB_ROOT=$PWD/deb
    clone_working_tree
    make -C checkout -j"$(nproc)" install PREFIX="$HOME_PREFIX"
    make -C checkout install DESTDIR="$PWD/staged" PREFIX=/opt/dedup
    cp -r staged removed
    touch removed/opt/dedup/share/dedup-simulate/configs/mine.json
    make -C checkout uninstall DESTDIR="$PWD/removed" PREFIX=/opt/dedup
    make -C checkout deb
    git -C checkout status --porcelain >left_in_checkout
    mv checkout/build/dedup-simulate_*.deb package.deb
    dpkg-deb --extract package.deb "$DEB_ROOT"
    rm -rf checkout origin
}

# Never empty: a pattern that matches nothing stays as it is, and is no command.
mapfile -t COMMANDS < <(basename -s .c "$ROOT"/sim/commands/*.c | sort)

flags_of() {
    simulate "$1" --help | awk '/^  -/ { print $1 }'
}

manual() {
    LC_ALL=C.UTF-8 MANWIDTH=${2:-200} man --warnings=w -l "$1"
}

runs_with_plots() {
    PATH=$1/bin:$PATH dedup-simulate "$1/share/dedup-simulate/configs/tiny.json" --quiet
    grep -q '</svg>' "results/tiny/$(jq -r '.figures[0].name' results/tiny/gallery.json).svg"
    simulate "$ROOT/configs/tiny.json" --out expected --no-plots --quiet
    cmp expected/results.json results/tiny/results.json
    diff -r "$ROOT/configs" "$1/share/dedup-simulate/configs"
    diff -r "$ROOT/docs" "$1/share/doc/dedup-simulate/docs"
}

# completions WORD...: what the last word completes to, sorted, on one line.
completions() {
    # shellcheck disable=SC2016
    bash --norc -c 'source "$0"; COMP_WORDS=(dedup-simulate "$@"); COMP_CWORD=$#
        COMP_LINE=${COMP_WORDS[*]}; COMP_POINT=${#COMP_LINE}
        read -r _ _ function _ < <(complete -p dedup-simulate); "$function"
        printf "%s\n" "${COMPREPLY[@]}"' \
        "$DEB_ROOT/usr/share/bash-completion/completions/dedup-simulate" "$@" | sort | paste -sd ' '
}

# after_tab TEXT: the arguments that an interactive shell makes of TEXT and a tab.
after_tab() {
    # shellcheck disable=SC2016
    printf 'source %q\ndedup-simulate() { echo "$*" >.typed; }\ndedup-simulate %s\t\n' \
        "$DEB_ROOT/usr/share/bash-completion/completions/dedup-simulate" "$1" |
        HISTFILE=/dev/null INPUTRC=/dev/null bash --norc -i >/dev/null 2>&1
    cat .typed
}

@test "installed from a clone, it runs a config with plots from another folder" {
    runs_with_plots "$HOME_PREFIX"
    silent cat "$BATS_FILE_TMPDIR/left_in_checkout"
}

@test "unpacked from the Debian package, it does the same" {
    runs_with_plots "$DEB_ROOT/usr"
}

@test "the package has the program's version, its dependencies, and files that belong to root" {
    package=$BATS_FILE_TMPDIR/package.deb
    version=$(dpkg-deb --show --showformat "\${Package} \${Version}" "$package")
    prints "$version" "$DEB_ROOT/usr/bin/dedup-simulate" --version
    depends=$(dpkg-deb --field "$package" Depends)
    for needed in libgsl libcjson libxxhash libgomp gnuplot; do
        [[ $depends == *"$needed"* ]]
    done
    dpkg-deb --contents "$package" | awk '{ print $2 }' | prints root/root sort -u
    dpkg-deb --control "$package" control
    (cd "$DEB_ROOT" && md5sum --quiet --check) <control/md5sums
}

@test "DESTDIR appears in no installed file, and uninstall removes only what was installed" {
    cd "$BATS_FILE_TMPDIR"
    [ -x staged/opt/dedup/bin/dedup-simulate ]
    run -1 grep -rlF "$PWD/staged" staged
    page=$(manual staged/opt/dedup/share/man/man1/dedup-simulate.1)
    [[ $page == *" /opt/dedup/share/dedup-simulate/configs/tiny.json"* ]]
    prints removed/opt/dedup/share/dedup-simulate/configs/mine.json find removed -type f
}

@test "the man page renders without warnings, and gives every command all its flags" {
    source=$DEB_ROOT/usr/share/man/man1/dedup-simulate.1.gz
    manual "$source" 80 2>warnings >/dev/null
    silent cat warnings
    manual "$source" >page
    for command in "${COMMANDS[@]}"; do
        awk -v name="$command" '/^[^ ]/ || /^   [^ ]/ { inside = $1 == name } inside' page >section
        grep -q '\$ .*dedup-simulate ' section
        flags_of "$command" >flags
        [ -s flags ]
        awk '/^       -/ { print $1 }' section | diff flags -
    done
}

@test "--help has an example for every command, in the overview and in its own" {
    program=$DEB_ROOT/usr/bin/dedup-simulate
    "$program" --help >overview
    for command in "${COMMANDS[@]}"; do
        example=$("$program" "$command" --help | sed -n 's/^  \$ //p' | sed -n 1p)
        [[ $example == *"dedup-simulate $command"* ||
            ($command == run && $example == "dedup-simulate "*) ]]
        grep -qF -- "$ $example" overview
    done
}

@test "the configs in the examples of --help and the man page are the installed ones" {
    PATH=$HOME_PREFIX/bin:$PATH
    for command in "${COMMANDS[@]}"; do
        dedup-simulate "$command" --help
    done | sed -n 's/^ *\$ //p' | sort >from_help
    manual "$HOME_PREFIX/share/man/man1/dedup-simulate.1" | sed -n 's/^ *\$ //p' | sort >from_man
    diff from_help from_man
    grep configs from_help | xargs printf '%s\n' | grep configs/ >paths
    while read -r path; do
        [[ $path == "$HOME_PREFIX"/* && -f $path ]]
    done <paths
    bash -c "$(grep -m1 'sample.*--trial 2$' from_man)" >sequence
    simulate sample "$ROOT/configs/tiny.json" --trial 2 | cmp - sequence
}

@test "completion offers every command, and each command's flags" {
    prints "${COMMANDS[*]}" completions ''
    prints diagram completions dia
    prints --version completions --vers
    for command in "${COMMANDS[@]}"; do
        flags=$( (flags_of "$command" && echo --help) | sort | paste -sd ' ')
        prints "$flags" completions "$command" -
    done
    prints --engine completions c.json --eng
}

@test "completion offers choices, files and folders where each belongs" {
    mkdir "my folder"
    touch "my config.json"
    prints "fixed multi variable" completions chunk --scheme ''
    prints pdf,png completions diagram --format pdf,pn
    prints "my config.json" completions "my c"
    prints "my config.json my folder" completions bounds --quiet my
    prints "my folder" completions bounds --out my
    prints "" completions c.json --seed my
}

@test "completion goes on after : and =, where the shell splits a word" {
    mkdir 12:30 "my folder"
    touch 12:30/A=10.json
    while IFS='|' read -r typed completed; do
        prints "$completed" after_tab "$typed"
    done <<'EOF'
c.json --engine=s|c.json --engine=stream
c.json --format=pdf,pn|c.json --format=pdf,png
c.json --out=my\ f|c.json --out=my folder/
12:30/A=1|12:30/A=10.json
tune 12:30/A=|tune 12:30/A=10.json
tune --config=12:30/|tune --config=12:30/A=10.json
c.json -M 4:1|c.json -M 4:1
c.json -M 4:12 --sch|c.json -M 4:12 --scheme
c.json --chunker ge|c.json --chunker gear
c.json --chunker gear:ma|c.json --chunker gear:max_chunk=
c.json --chunker=gear:M=4:6,max|c.json --chunker=gear:M=4:6,max_chunk=
c.json --chunker gear:M=4,ze|c.json --chunker gear:M=4,zeros
c.json --chunker gear:M=1|c.json --chunker gear:M=1
c.json --chunker fixed:|c.json --chunker fixed:D=
-L geometric:min=8,me|-L geometric:min=8,mean=
EOF
}
