#!/bin/bash
# Builds rh-run for aarch64 with NEON, and sets its results under qemu beside this machine's.
# AARCH64_ROOT names the root under which the arm64 libraries lie, if it is not /.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=../solver.bash
source "$ROOT/tests/solver.bash"

compiler=aarch64-linux-gnu-gcc libraries=${AARCH64_ROOT:-}/usr/lib/aarch64-linux-gnu
command -v $compiler qemu-aarch64 >/dev/null || skip "needs gcc-aarch64-linux-gnu and qemu-user"
[ -e "$libraries/libgsl.a" ] || skip "needs the arm64 builds of GSL, libcerf, libconfuse, libyaml and zlib"

arm=$BUILD_DIR/aarch64
make -s -C "$ROOT" BUILD="$arm" CC=$compiler NATIVE_BUILD="$BUILD_DIR" MPI=no HDF5=no FITS=no \
    CFLAGS='-O2 -Werror' CPPFLAGS="-idirafter ${AARCH64_ROOT:-}/usr/include" PACKAGE_CPPFLAGS= \
    PACKAGE_LIBS="$(echo "$libraries"/lib{gsl,gslcblas,confuse,yaml,z}.a) $libraries/libcerf.so -Wl,-rpath,$libraries" \
    "$arm/bin/rh-run" >build.log

# both NAME TOLERANCE OPTION...
both() {
    rh-run --threads 1 --steps 6 "${@:3}" >native.txt 2>messages.txt
    qemu-aarch64 -L /usr/aarch64-linux-gnu "$arm/bin/rh-run" --threads 1 --steps 6 "${@:3}" >arm.txt 2>messages.txt
    for name in rho T uz; do compare "$1: $name" 0 "$(gap $name arm.txt native.txt)" "$2"; done
}

mlt-atmos --teff 5772 --logg 4.44 | rh-run --dims 3 --nx 9 --ny 6 --bands 4 --steps 3 >sun.txt 2>messages.txt
disc=(--nx 9 --ny 7 --nz 21 --noise 3km/s --opacity 0.1 --shear 1.5 "$REFERENCE/bench-disc.txt")
heading "NEON beside this machine: largest gap"
both "Sun in bands, single" 1e-3 sun.txt
both "the same, implicit" 1e-3 --radiation implicit sun.txt
both "sheared disc, single" 1e-3 --scheme conservative --precision single --radiation explicit "${disc[@]}"
both "sheared disc, double" 1e-10 --scheme conservative --precision double --radiation explicit "${disc[@]}"
both "centred scheme" 1e-10 --scheme centred --radiation explicit "${disc[@]}"
