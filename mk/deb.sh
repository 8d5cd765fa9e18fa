#!/bin/sh
# Packs what install.sh installs into BUILD/radstep_VERSION_ARCH.deb. DEBFULLNAME and DEBEMAIL name
# the maintainer, whose address is otherwise a placeholder.
set -eu
if ! command -v dpkg-shlibdeps >/dev/null; then
    echo "deb: dpkg-shlibdeps is missing; install dpkg-dev (make setup does)" >&2
    exit 1
fi
umask 022
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
root=$work/debian/radstep
mk/install.sh install "$root" /usr >/dev/null
mkdir "$root/DEBIAN"
find "$root/usr/share/man" -type f -exec gzip -9n {} +
maintainer="${DEBFULLNAME:-The radstep developers} <${DEBEMAIL:-radstep@example.org}>"
documents=$root/usr/share/doc/radstep

# Debian keeps one copy of the licence, and wants a changelog.
rm "$documents/COPYING"
cat >"$documents/copyright" <<END
Format: https://www.debian.org/doc/packaging-manuals/copyright-format/1.0/
Upstream-Name: radstep

Files: *
Copyright: 2026 The radstep developers
License: GPL-3+
 radstep is free software under the GNU General Public License, version 3 or
 later. On Debian its text is in /usr/share/common-licenses/GPL-3.
END
gzip -9n >"$documents/changelog.gz" <<END
radstep ($VERSION) unstable; urgency=medium

  * Package of radstep $VERSION.

 -- $maintainer  $(date -R -u -d "@${SOURCE_DATE_EPOCH:-$(date +%s)}")
END

strip --strip-debug --remove-section=.comment "$root/usr/lib/libcore.a"
strip --strip-unneeded --remove-section=.comment "$root/usr/lib/libradstep.so.$VERSION"
echo "libradstep ${SONAME##*.so.} radstep (>= $VERSION)" >"$root/DEBIAN/shlibs"
echo 'activate-noawait ldconfig' >"$root/DEBIAN/triggers"

set --
for program in "$root"/usr/bin/*; do
    [ "$(head -c 2 "$program")" != '#!' ] || continue
    strip --remove-section=.comment "$program"
    [ "${program##*/}" = rh-run-mpi ] || set -- "$@" "$program"
done
: >"$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O "$@")
recommends="gnuplot-nox | gnuplot"
[ "$(head -c 2 "$root/usr/bin/rh-run-mpi")" = '#!' ] || recommends="$recommends, openmpi-bin"

# HDF5 and CFITSIO are loaded on demand, so dpkg-shlibdeps does not see them.
for stem in libhdf5 libcfitsio; do
    library=$(grep -ao -m 1 "${stem}[a-z_]*\.so\.[0-9]*" "$root/usr/bin/rh-run" | head -n 1)
    [ -z "$library" ] || recommends="$recommends, $(dpkg -S "*/$library" | cut -d : -f 1 | head -n 1)"
done
(cd "$root" && find usr -type f -exec md5sum {} + | LC_ALL=C sort -k 2 >DEBIAN/md5sums)

architecture=$(dpkg --print-architecture)
cat >"$root/DEBIAN/control" <<END
Package: radstep
Version: $VERSION
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Recommends: $recommends
Suggests: libgsl-dev, libcerf-dev, libconfuse-dev, libyaml-dev, zlib1g-dev, libhdf5-dev, parallel
Section: science
Priority: optional
Description: radiation hydrodynamics of stellar surfaces and discs, and its time step
 Small programs that build a stellar envelope or an accretion disc, predict the
 time step that radiation will force on a simulation of it, run that simulation,
 and average and draw the result.
END
package=$BUILD/radstep_${VERSION}_$architecture.deb
dpkg-deb --root-owner-group --build "$root" "$package" >/dev/null
echo "$package"
