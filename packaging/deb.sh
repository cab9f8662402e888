#!/bin/bash
# deb.sh BUILD VERSION: packs the program in BUILD as build/dedup-simulate_VERSION_ARCH.deb.
# Run by make, from the top of the source tree.
set -euo pipefail
umask 022

build=$1 version=$2
name=dedup-simulate
architecture=$(dpkg --print-architecture)
package=build/${name}_${version}_$architecture.deb
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/$name

maintainer_name=$(git config user.name 2>/dev/null || echo "$name maintainers")
maintainer_email=$(git config user.email 2>/dev/null || echo "$name@localhost")

packaging/install.sh install "$root" /usr "$build" >/dev/null
strip --remove-section=.comment "$root/usr/bin/$name"
gzip -9n "$root/usr/share/man/man1/$name.1"
mkdir -p "$root/DEBIAN" build

# dpkg-shlibdeps insists on a source package around it.
printf 'Source: %s\n\nPackage: %s\nArchitecture: any\n' "$name" "$name" >"$work/debian/control"
libraries=$(cd "$work" && dpkg-shlibdeps --warnings=0 -O "$root/usr/bin/$name")

cat >"$root/DEBIAN/control" <<END
Package: $name
Version: $version
Architecture: $architecture
Maintainer: ${MAINTAINER:-$maintainer_name <$maintainer_email>}
Installed-Size: $(du -sk --apparent-size "$root/usr" | cut -f1)
Depends: ${libraries#shlibs:Depends=}, gnuplot-nox (>= 5.2.6) | gnuplot (>= 5.2.6)
Recommends: fonts-liberation
Suggests: bash-completion
Section: science
Priority: optional
Description: Monte-Carlo workbench for the information theory of deduplication
 Simulates fixed-length, variable-length and multi-chunk deduplication on the
 source model of U. Niesen, "An Information-Theoretic Analysis of
 Deduplication" (arXiv:1701.04451), and plots the measured rates against the
 entropy and the paper's bounds.
END
(cd "$root" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "wrote $package"
