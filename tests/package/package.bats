# The main job from a tarball, a clone and a .deb, each installed with its source gone. These
# compile the project again, so .ci/run runs them and `make check` does not.
load ../helpers

setup_file() {
    DEB=$(cd "$ROOT" && realpath "$(make -s -o all deb BUILD="$BUILD_DIR")")
    export DEB
}

main_job() {
    PATH=$1/bin:/usr/bin:/bin bash -o pipefail -c '
        mlt-atmos --teff 69000 --g 2.7e4 --opacity electron-scattering --z-min -24Mm --z-max 36Mm |
            rh-run --t-end 60 | dt-audit --report' >report.txt
    grep -q 'ms' report.txt
}

# Without the settings of this build, or the inner workings of the Bats that is running.
fresh_make() {
    env -i HOME="$HOME" PATH="${PATH//"$BATS_LIBEXEC:"/}" make -s -j "$(nproc)" "$@"
}

@test "the tarball builds with clang and without MPI, HDF5 and FITS, passes, and installs" {
    tar -xf "$(make -s -C "$ROOT" dist BUILD="$PWD")"
    fresh_make -C radstep-*/ check install PREFIX="$PWD/prefix" CC=clang CFLAGS='-O2 -Werror' \
        ISAS='base avx2' MPI=no HDF5=no FITS=no BATSFLAGS="--filter-tags '!long'" \
        TESTS="$(cd "$ROOT" && grep -lE 'hdf5|HDF5|FITS|mpirun|make -s' tests/*.bats | xargs)"
    rm -r radstep-*
    main_job "$PWD/prefix"
    refuses 1 'install libopenmpi-dev' prefix/bin/rh-run-mpi
    refuses 1 'libhdf5' prefix/bin/rh-run --steps 0 -o state.h5 "$REFERENCE/hot-star.txt"
}

@test "a clone builds and installs" {
    [ -e "$ROOT/.git" ] || skip "not a git checkout"
    git clone -q "file://$ROOT" clone
    fresh_make -C clone install PREFIX="$PWD/prefix" CFLAGS=-O0 ISAS=base
    rm -rf clone
    main_job "$PWD/prefix"
}

@test "the Debian package holds working programs and names its libraries" {
    dpkg-deb --field "$DEB" Depends | grep -q 'libgsl'
    dpkg-deb --field "$DEB" Depends | grep -q 'libyaml.*zlib'
    dpkg-deb --extract "$DEB" root
    main_job "$PWD/root/usr"
}

@test "lintian finds no error in the Debian package" {
    command -v lintian >/dev/null || skip "no lintian"
    lintian --fail-on error "$DEB"
}
