#!/bin/sh
# Twenty minutes of solar granulation in 2-D, with ionisation and published opacities. It takes
# seconds, and writes the last state; pipe that to rh-plot to see it.
#
# LOW and HIGH are opacity tables; solar-envelope.sh says where to get them. Further options go to
# rh-run, and override those here: --series FILE, say, or --snapshots DIR --snapshot-every 30.
set -eu
[ $# -ge 2 ] || { echo "usage: $0 LOW HIGH [OPTION]..." >&2 && exit 2; }
tables=$1,$2
shift 2

mlt-atmos --teff 5778 --g 27400 --opacity "$tables" |
    rh-run --dims 2 --t-end 20min "$@"
