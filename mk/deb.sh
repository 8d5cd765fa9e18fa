#!/bin/sh
# Packs what install.sh installs into BUILD/radstep_VERSION_ARCH.deb. DEBFULLNAME and DEBEMAIL name
# the maintainer.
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
mv "$root/usr/share/doc/radstep/COPYING" "$root/usr/share/doc/radstep/copyright"
strip --strip-debug "$root/usr/lib/libcore.a"

set --
for program in "$root"/usr/bin/*; do
    [ "$(head -c 2 "$program")" != '#!' ] || continue
    strip "$program"
    [ "${program##*/}" = rh-run-mpi ] || set -- "$@" "$program"
done
: >"$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O "$@")
recommends="gnuplot-nox | gnuplot"
[ "$(head -c 2 "$root/usr/bin/rh-run-mpi")" = '#!' ] || recommends="$recommends, openmpi-bin"

# HDF5 is loaded on demand, so dpkg-shlibdeps does not see it.
hdf5=$(grep -ao -m 1 "libhdf5[a-z_]*\.so\.[0-9]*" "$root/usr/bin/rh-run" | head -n 1)
[ -z "$hdf5" ] || recommends="$recommends, $(dpkg -S "*/$hdf5" | cut -d : -f 1 | head -n 1)"

architecture=$(dpkg --print-architecture)
cat >"$root/DEBIAN/control" <<END
Package: radstep
Version: $VERSION
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The radstep developers} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$root/usr" | cut -f 1)
Depends: ${depends#shlibs:Depends=}
Recommends: $recommends
Suggests: libgsl-dev, libconfuse-dev, libhdf5-dev, parallel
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
