#!/usr/bin/env bash
# Installs the Debian packages that are missing from the named groups: run, test, bench, ci, slurm.
# Where it cannot, it names them and leaves the build to find out what is really missing.
set -euo pipefail

declare -A groups=(
    [run]="gcc make libc6-dev pkg-config libgsl-dev libcjson-dev libxxhash-dev librandom123-dev
           gnuplot-nox fonts-liberation"
    [test]="libcmocka-dev bats jq libxml2-utils locales python3-jsonschema"
    [bench]="jq time borgbackup zstd"
    [ci]="clang clang-format clang-tidy libomp-dev libclang-rt-dev shellcheck
          openmpi-bin libopenmpi-dev mpich libmpich-dev procps chromium poppler-utils
          git dpkg-dev binutils man-db gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user"
    [slurm]="slurmctld slurmd slurm-client munge iproute2"
)

is_present() {
    [[ $1 == gnuplot-nox ]] && command -v gnuplot >/dev/null && return
    [[ $(dpkg-query --show --showformat '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

missing=()
for group in "$@"; do
    for package in ${groups[$group]}; do
        is_present "$package" || missing+=("$package")
    done
done
[[ ${#missing[@]} -gt 0 ]] || exit 0

as_root=()
[[ $EUID == 0 ]] || as_root=(sudo)
if ! command -v apt-get >/dev/null; then
    echo "This is not Debian. Install your system's versions of: ${missing[*]}" >&2
elif [[ $EUID != 0 ]] && ! command -v sudo >/dev/null; then
    echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
else
    echo "Installing missing packages${as_root[*]:+ with sudo}: ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq || echo "Going on with the old package lists." >&2
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
        echo "That failed. As root, run: apt-get install ${missing[*]}" >&2
fi
