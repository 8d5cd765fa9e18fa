#!/bin/sh
# Usage: install.sh install|uninstall DESTDIR PREFIX
# One list of files serves both. mk/install.mk sets BUILD, VERSION, SONAME, LIBS and PROGRAMS.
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

# link SOURCE TARGET
link() {
    rm -f "$root/$2"
    [ "$action" = uninstall ] || ln -s "$1" "$root/$2"
}

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# package NAME DESCRIPTION LIBS
package() {
    cat >"$work/$1.pc" <<END
prefix=$prefix
includedir=\${prefix}/include
libdir=\${prefix}/lib

Name: $1
Description: Radiation hydrodynamics and its time step ($2)
Version: $VERSION
Cflags: -I\${includedir}
Libs: -L\${libdir} $3
END
    put 644 "$work/$1.pc" "lib/pkgconfig/$1.pc"
}

for program in $PROGRAMS; do
    put 755 "$BUILD/bin/$program" "bin/$program"
    put 644 share/completion/radstep.bash "share/bash-completion/completions/$program"
done
put 644 "$BUILD/libcore.a" lib/libcore.a
put 644 "$BUILD/lib/libradstep.so.$VERSION" "lib/libradstep.so.$VERSION"
link "libradstep.so.$VERSION" "lib/$SONAME"
link "$SONAME" lib/libradstep.so
put 644 include/radstep.h include/radstep.h

# Outside /usr, a program must be told where the shared library is.
[ "$prefix" = /usr ] && run_path= || run_path=" -Wl,-rpath,\${libdir}"
package libradstep shared "-lradstep$run_path"
package radstep static "-lcore -fopenmp $LIBS"

for page in man/*.[1-9]; do
    put 644 "$page" "share/man/man${page##*.}/${page#man/}"
    [ "$page" != man/rh-run.1 ] || put 644 "$page" share/man/man1/rh-run-mpi.1
done
for preset in share/opacities/*; do
    put 644 "$preset" "share/radstep/${preset#share/}"
done
for document in README.md CHANGELOG.md COPYING CITATION.cff doc/* $(find examples -type f); do
    put "$([ -x "$document" ] && echo 755 || echo 644)" "$document" "share/doc/radstep/$document"
done

if [ "$action" = uninstall ]; then
    for folder in share/radstep share/doc/radstep; do
        [ ! -d "$root/$folder" ] || find "$root/$folder" -depth -type d -empty -delete
    done
    echo "Removed radstep from $root"
else
    echo "Installed radstep $VERSION in $root"
fi
