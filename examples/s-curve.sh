#!/bin/sh
# The S-curve of a dwarf nova's disc, with published opacities in place of the built-in one. Its
# rows with turning = 1 are the critical surface densities. Pipe it to rh-plot to see it.
#
# LOW and HIGH are opacity tables; solar-envelope.sh says where to get them. Further options go to
# disc-structure, and override those here.
set -eu
[ $# -ge 2 ] || { echo "usage: $0 LOW HIGH [OPTION]..." >&2 && exit 2; }
tables=$1,$2
shift 2

disc-structure --s-curve --mass 1Msun --radius 1e10 --alpha 0.1 --opacity "$tables" "$@"
