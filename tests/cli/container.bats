#!/usr/bin/env bats
# encode and decode on files that are sparse, large, changing or devices.
load common

teardown() {
    [[ -z ${device:-} ]] || losetup --detach "$device"
}

# stores_under FILE KIB
stores_under() {
    local used
    used=$(du -k "$1")
    ((${used%%$'\t'*} < $2)) || { echo "$1 takes $used KiB" && return 1; }
}

# Prints how many bytes the command asked the system for.
bytes_read() (
    "$@"
    awk '$1 == "rchar:" { print $2 }' "/proc/$BASHPID/io"
)

@test "a hole of 1 GiB is not read, and is a hole again after decode" {
    noise 100000 >file
    truncate -s +1G file
    noise 100000 2 >>file
    stores_under file 1000 || skip "this file system has no holes"
    [ -e /proc/self/io ] || skip "this kernel does not count reads"
    read=$(bytes_read simulate encode file -o code --scheme fixed -D 8KiB --quiet)
    ((read < 1000000))
    simulate decode code -o back --quiet
    stores_under back 1000
    prints "$((2 ** 30 + 200000))" stat -c %s back
    cmp -n 200000 back file
    cmp -i "$((2 ** 30))" back file
}

@test "holes may lie anywhere, and never uncover what was there before" {
    { head -c 70000 /dev/zero && noise 5000 && head -c $((2 ** 22 - 75000)) /dev/zero; } >file
    for setting in "multi -M 3" "multi -M 12" "variable -M 9" "fixed -D 1001"; do
        read -ra words <<<"--scheme $setting"
        simulate encode file -o code --force "${words[@]}"
        simulate decode code -o back --force
        cmp back file
    done
    { simulate decode code && simulate decode code && echo end; } >twice
    { cat file file && echo end; } | cmp - twice
    simulate decode code >>twice
    { cat file file && echo end && cat file; } | cmp - twice
    noise $((2 ** 22)) >old
    simulate decode code 1<>old
    cmp old file
    truncate -s 1M probe
    stores_under probe 100 || skip "this file system has no holes"
    stores_under back 100
    simulate decode code >redirected
    stores_under redirected 100
}

@test "a block device is read and written, zeros included" {
    { noise 2000000 && head -c $((2 ** 22 - 2000000)) /dev/zero; } >file
    noise $((2 ** 22)) 2 >image
    device=$(losetup --find --show image) || skip "no loop device can be had"
    simulate encode file -o code --scheme multi -M 12
    fails 2 "$device: already exists" decode code -o "$device"
    simulate decode code -o "$device" --force
    cmp image file
    simulate encode "$device" --scheme multi -M 12 | cmp - code
    fails 2 "$device: is also the input" encode "$device" -o "$device" --force --scheme fixed -D 8
    cat file file | simulate encode -o larger --scheme multi -M 12
    fails 1 "$device: needs 8.0 MiB, and holds 4.0 MiB" decode larger -o "$device" --force
}

# A named pipe holds encode back between its listing of the input and its reading.
@test "a file that changes is named, and nothing is written" {
    mkfifo out
    for change in "truncate -s +1" "truncate -s -1" "shred -n 1 -s 100"; do
        noise 3000000 >file
        touch -d yesterday file
        "$SIMULATE" encode file -o out --scheme multi -M 9 2>message 3>&- &
        local pid=$! status=0
        wait_until grep -q '^State:.*sleeping' "/proc/$pid/status"
        $change file
        silent cat out
        wait "$pid" || status=$?
        [ "$status" = 1 ]
        grep -q "file: changed while it was being read" message
    done
}

@test "random bytes of more than the memory are encoded and decoded, from files and pipes" {
    require_limits
    noise 100000000 >file
    mkdir spill
    export TMPDIR=$PWD/spill
    for setting in "multi -M 13" "fixed -D 8KiB"; do
        read -ra words <<<"--quiet --threads 64 --scheme $setting"
        TMPDIR=missing under -d 80000 simulate encode file -o code --force "${words[@]}"
        TMPDIR=missing under -d 80000 simulate decode code --quiet | cmp - file
    done
    under -d 80000 simulate encode "${words[@]}" < <(cat file) | cmp - code
    under -d 80000 simulate decode -o back --quiet --threads 64 < <(cat code)
    cmp back file
    silent ls -A spill
    TMPDIR=missing fails 1 "missing: cannot keep a temporary file there" decode < <(cat code)
    TMPDIR=missing fails 1 "missing: cannot keep a temporary file there" \
        encode -o new "${words[@]}" < <(cat file)
    [ ! -e new ]
}

@test "chunks that do not fit name the limit that they meet" {
    require_limits
    noise 8000000 >file
    for limit in "-d 40000" "-v 60000"; do
        read -ra words <<<"$limit"
        under "${words[@]}" fails 1 "MiB (ulimit ${words[0]})" \
            encode file -o code --scheme fixed -D 32 --threads 1 --quiet
        [ ! -e code ]
    done
    simulate encode file -o code --scheme fixed -D 32 --quiet
    under -d 30000 fails 1 "code: its chunks do not fit in the memory available" \
        decode code -o back --threads 1 --quiet
    under -d 30000 fails 1 "MiB (ulimit -d)" decode code -o back --threads 1 --quiet
    [ ! -e back ]
}

@test "short chunks decode alike on one thread, to a pipe, and when they turn long" {
    { noise 3000000 && noise 3000000 && head -c 200000 /dev/zero | tr '\0' x && noise 9999; } >file
    for setting in "multi -M 4" "multi -M 7 --anchor zeros"; do
        read -ra words <<<"--scheme $setting"
        simulate encode file -o code --force "${words[@]}"
        for threads in 1 2; do
            simulate decode code -o back --force --threads "$threads"
            cmp back file
            simulate decode code --threads "$threads" | cmp - file
        done
    done
}
