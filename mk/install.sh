#!/bin/sh
# Usage: install.sh install|uninstall DESTDIR PREFIX
# One list of files serves both. mk/install.mk sets BUILD, VERSION, LIBS and PROGRAMS.
set -eu
action=$1 prefix=$3 root=$2$3
umask 022

# put MODE SOURCE TARGET
put() {
    if [ "$action" = uninstall ]; then
        rm -f "$root/$3"
    else
        mkdir -p "$root/${3%/*}"
        install -m "$1" "$2" "$root/$3"
    fi
}

pkg_config=$(mktemp)
trap 'rm -f "$pkg_config"' EXIT
cat >"$pkg_config" <<END
prefix=$prefix
includedir=\${prefix}/include
libdir=\${prefix}/lib

Name: radstep
Description: Radiation hydrodynamics and its time step (libcore)
Version: $VERSION
Cflags: -I\${includedir}/radstep
Libs: -L\${libdir} -lcore -fopenmp $LIBS
END

for program in $PROGRAMS; do
    put 755 "$BUILD/bin/$program" "bin/$program"
    put 644 share/completion/radstep.bash "share/bash-completion/completions/$program"
done
put 644 "$BUILD/libcore.a" lib/libcore.a
put 644 "$pkg_config" lib/pkgconfig/radstep.pc
for header in lib/*/*.h lib/*/*/*.h; do
    put 644 "$header" "include/radstep/${header#lib/}"
done
for page in man/*.[1-9]; do
    put 644 "$page" "share/man/man${page##*.}/${page#man/}"
    [ "$page" != man/rh-run.1 ] || put 644 "$page" share/man/man1/rh-run-mpi.1
done
for preset in share/opacities/*; do
    put 644 "$preset" "share/radstep/${preset#share/}"
done
for document in README.md COPYING CITATION.cff doc/* $(find examples -type f); do
    put "$([ -x "$document" ] && echo 755 || echo 644)" "$document" "share/doc/radstep/$document"
done

if [ "$action" = uninstall ]; then
    for folder in include/radstep share/radstep share/doc/radstep; do
        [ ! -d "$root/$folder" ] || find "$root/$folder" -depth -type d -empty -delete
    done
    echo "Removed radstep from $root"
else
    echo "Installed radstep $VERSION in $root"
fi
