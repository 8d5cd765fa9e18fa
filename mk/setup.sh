#!/bin/sh
# Usage: setup.sh [PACKAGE]...
# Installs the Debian packages that radstep needs and this machine lacks, and any that are named.
# MPI=no, HDF5=no and FITS=no leave those out. On other systems it lists them.
set -eu

has() {
    command -v "$1" >/dev/null
}

installed() {
    case $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) in
    installed*) return 0 ;;
    *) return 1 ;;
    esac
}

wanted="gcc libc6-dev pkg-config libgsl-dev libcerf-dev libconfuse-dev libyaml-dev zlib1g-dev"
wanted="$wanted bats parallel dpkg-dev $*"
# Several packages provide these two, and exclude each other.
has gnuplot || wanted="$wanted gnuplot-nox"
if [ "${MPI:-}" != no ] && ! { has mpirun && echo | mpicc -E -include mpi.h -x c -; } >/dev/null 2>&1; then
    wanted="$wanted libopenmpi-dev openmpi-bin"
fi
[ "${HDF5:-}" = no ] || wanted="$wanted libhdf5-dev"
[ "${FITS:-}" = no ] || wanted="$wanted libcfitsio-dev"

if ! has apt-get || ! has dpkg-query; then
    echo "This is not a Debian system. See that it has what Debian calls:"
    for package in $wanted; do
        echo "  $package"
    done
    echo "MPI, HDF5 and CFITSIO are optional, gnuplot is for rh-plot, and bats and parallel for the tests."
    exit 0
fi

set --
for package in $wanted; do
    installed "$package" || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

as_root=
if [ "$(id -u)" -ne 0 ]; then
    if ! has sudo; then
        echo "setup: not root, and no sudo; have root run: apt-get install $*" >&2
        exit 1
    fi
    as_root=sudo
fi
echo "Installing $*"
apt="$as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300"
$apt update || echo "setup: could not refresh every package list; trying with those at hand" >&2
$apt install -y --no-install-recommends "$@"
