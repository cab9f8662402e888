#!/bin/bash
# sysroot.sh ARCHITECTURE FOLDER: unpacks that architecture's libraries into FOLDER/root, from the
# system's apt sources. apt keeps its state in FOLDER, so this needs no root and changes no setting.
set -euo pipefail

architecture=$1
mkdir -p "$2"/{lists/partial,cache,packages}
cd "$2"
: >status
cat >apt.conf <<END
#clear APT::Architectures;
#clear APT::Update::Post-Invoke;
#clear APT::Update::Post-Invoke-Success;
APT::Architecture "$architecture";
APT::Architectures { "$architecture"; };
APT::Sandbox::User "$(id -un)";
Acquire::Languages "none";
Dir::State "$PWD";
Dir::State::status "$PWD/status";
Dir::Cache "$PWD/cache";
END
private=(-c "$PWD/apt.conf")

apt-get "${private[@]}" -qq --error-on=any update
# The headers, and the shared libraries whose names carry a version. The compiler brings its libc.
packages=(libgsl-dev libcjson-dev libxxhash-dev)
mapfile -t -O "${#packages[@]}" packages < <(apt-cache "${private[@]}" depends "${packages[@]}" |
    awk '$1 == "Depends:" && $2 ~ /^lib(gsl|cjson|xxhash)/ { print $2 }')
rm -rf root packages/*.deb
(cd packages && apt-get "${private[@]}" -qq download "${packages[@]}")
for package in packages/*.deb; do
    dpkg-deb --extract "$package" root
done
rm -rf lists cache
