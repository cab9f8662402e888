#!/usr/bin/env bash
# Size and speed on real files, beside borg and zstd in the same run.
# Usage: bench/files/run.sh, from the top of the tree. Needs apt, an idle machine, 8 GiB of memory
# and 8 GB of disk. The downloads and headers.tar stay in build/bench-files/.
set -euo pipefail
export LC_ALL=C OMP_NUM_THREADS=2
source bench/table.bash
store=$PWD/build/bench-files
mkdir -p "$store/debs"
work=$(mktemp -d "$store/work.XXXXXX")
trap 'rm -rf "$work"' EXIT
export BORG_BASE_DIR=$work/borg BORG_UNKNOWN_UNENCRYPTED_REPO_ACCESS_IS_OK=yes
data=$store/headers.tar out=$work/out
: >"$data"

# Five versions, evenly spaced from the oldest that apt offers to the newest.
mapfile -t offered < <(apt-cache search --names-only '^linux-headers-[0-9].*-common$' |
    cut -d' ' -f1 | sort -V)
if ((${#offered[@]} < 5)); then
    echo "apt offers ${#offered[@]} versions of linux-headers-*-common, and five are needed;" \
        "run apt-get update, or add Debian's backports and security sources" >&2
    exit 1
fi
echo "The tar contents, one after the other, of:"
for i in 0 1 2 3 4; do
    package=${offered[(i * (${#offered[@]} - 1) + 2) / 4]}
    if ! compgen -G "$store/debs/${package}_*.deb" >/dev/null; then
        (cd "$store/debs" && apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$package")
    fi
    debs=("$store/debs/${package}_"*.deb)
    echo "  $package $(dpkg-deb --field "${debs[-1]}" Version)"
    dpkg-deb --fsys-tarfile "${debs[-1]}" >>"$data"
done
sync "$data"
input=$(wc -c <"$data")

# measure COMMAND...: runs what writes to $out, and sets its `wall`, `cpu`, `mib` and `bytes`.
measure() {
    rm -rf "$out"
    [[ $1 != borg ]] || borg init --encryption none "$out"
    /usr/bin/time -f '%e %U %S %M' -o "$work/time" "$@"
    read -r wall cpu mib < <(awk '{ print $1, $2 + $3, $4 / 1024 }' "$work/time")
    bytes=$(du -sb "$out" | cut -f1)
}

borg_with() {
    measure borg create --compression none --chunker-params "$1" "$out::headers" "$data"
}

# least A B; an empty A counts as no value yet.
least() {
    awk -v a="$1" -v b="$2" 'BEGIN { print (a == "" || b + 0 < a + 0) ? b : a }'
}

size_row() {
    awk -v what="$1" -v bytes="$bytes" -v input="$input" 'BEGIN {
        printf "%-58s %7.1f  %5.1f%%\n", what, bytes / 1e6, 100 * bytes / input }'
}

printf '\n%-58s %7s  %6s\n' "" MB share
bytes=$input
size_row input
borg_best=
for row in "default chunks (2 MiB):default" "8 KiB chunks:buzhash,10,23,13,4095" \
    "1 KiB chunks:buzhash,8,23,10,255" "256 B chunks:buzhash,6,23,8,63" \
    "128 B chunks:buzhash,6,23,7,63"; do
    borg_with "${row#*:}"
    size_row "borg, no compression, ${row%%:*}"
    borg_best=$(least "$borg_best" "$bytes")
done

# Each scheme is encoded at the setting that tune chooses, and decoded again.
./simulate tune "$data" --out "$work/tune" --no-plots --quiet
own_best=
while read -r scheme flag value promised; do
    measure ./simulate encode "$data" -o "$out" --quiet --scheme "$scheme" "$flag" "$value"
    ./simulate decode "$out" --quiet | cmp - "$data"
    [[ $bytes == "$promised" ]] || { echo "tune said $promised bytes, not $bytes" >&2 && exit 1; }
    size_row "encode --scheme $scheme $flag $value"
    own_best=$(least "$own_best" "$bytes")
done < <(jq -r '.points[0].schemes[] | select(.chosen_as == ["best"]) |
    "\(.scheme) \(if .D then "-D \(.D)" else "-M \(.M)" end) \(.container_bytes)"' \
    "$work/tune/results.json")
measure zstd --quiet --long=31 "$data" -o "$out"
size_row "zstd --long=31, which also entropy-codes"

echo
ratio_heading
ratio_row "Size, best scheme / borg's best" "${own_best}e-6" "${borg_best}e-6" MB "<= 0.33"

# The two take turns, so that a change in the load falls on both. The least of five counts.
own_wall='' own_cpu='' borg_wall='' borg_cpu=''
for _ in 1 2 3 4 5; do
    borg_with buzhash,10,23,13,4095
    borg_wall=$(least "$borg_wall" "$wall") borg_cpu=$(least "$borg_cpu" "$cpu")
    measure ./simulate encode "$data" -o "$out" --quiet --scheme variable -M 13
    own_wall=$(least "$own_wall" "$wall") own_cpu=$(least "$own_cpu" "$cpu")
done
ratio_row "Time at 8 KiB chunks, borg / encode" "$borg_wall" "$own_wall" s ">= 2"
ratio_row "  CPU time" "$borg_cpu" "$own_cpu" s

# race WHAT TARGET: times the commands `ours` and `theirs` in the same way, and keeps what they wrote.
race() {
    local own_wall='' own_cpu='' own_mib zstd_wall='' zstd_cpu='' zstd_mib disk_wall=''
    for _ in 1 2 3 4 5; do
        measure "${ours[@]}" -o "$out"
        own_wall=$(least "$own_wall" "$wall") own_cpu=$(least "$own_cpu" "$cpu") own_mib=$mib
        mv "$out" "$work/$1.ours"
        measure "${theirs[@]}" -o "$out"
        zstd_wall=$(least "$zstd_wall" "$wall") zstd_cpu=$(least "$zstd_cpu" "$cpu") zstd_mib=$mib
        sync "$out" # which zstd leaves undone, so that it would fall on the next run
        mv "$out" "$work/$1.theirs"
        measure dd if="$work/$1.ours" of="$out" bs=1M conv=fsync status=none
        disk_wall=$(least "$disk_wall" "$wall")
    done
    ratio_row "Time of $1, multi M = 3 / zstd --long=31" "$own_wall" "$zstd_wall" s "$2"
    ratio_row "  CPU time" "$own_cpu" "$zstd_cpu" s
    ratio_row "  memory" "$own_mib" "$zstd_mib" MiB
    ratio_row "  time / that of copying its output to the disk" "$own_wall" "$disk_wall" s
}

ours=(./simulate encode "$data" --scheme multi -M 3 --quiet)
theirs=(zstd --quiet --long=31 "$data")
race encode "<= 2"
ours=(./simulate decode "$work/encode.ours" --quiet)
theirs=(zstd --quiet --long=31 --decompress "$work/encode.theirs")
race decode "<= 1.5"
cmp "$work/decode.ours" "$data"
rm "$work"/{en,de}code.{ours,theirs}

# Ten copies, each with its own renaming of the letters, so that a copy does not repeat another.
letters=abcdefghijklmnopqrstuvwxyz
for i in {0..9}; do
    renamed=${letters:i}${letters:0:i}
    tr "$letters${letters^^}" "$renamed${renamed^^}" <"$data"
done >"$work/ten.tar"
sync "$work/ten.tar"
# A short run is likelier than a long one to meet no disturbance, so the input itself is timed by the
# mean of ten runs. The least of three rounds counts.
for command in "encode --quiet -o" "tune --no-plots --quiet --out"; do
    read -ra words <<<"--scheme variable -M 13 ${command#* }"
    once='' tenfold=''
    for _ in 1 2 3; do
        mean=0
        for _ in {0..9}; do
            measure ./simulate "${command%% *}" "$data" "${words[@]}" "$out"
            mean=$(awk "BEGIN { print $mean + $wall / 10 }")
        done
        once=$(least "$once" "$mean") once_mib=$mib
        measure ./simulate "${command%% *}" "$work/ten.tar" "${words[@]}" "$out"
        tenfold=$(least "$tenfold" "$wall")
    done
    ratio_row "Time of ${command%% *} at 8 KiB, ten times the input / once" "$tenfold" "$once" s \
        "about 10"
    ratio_row "  memory" "$mib" "$once_mib" MiB
done
