#!/bin/sh
# Twenty minutes of solar granulation in 2-D, with ionisation and published opacities. It takes
# under a minute, and writes the last state; pipe that to rh-plot to see it.
#
# LOW and HIGH are opacity tables; solar-envelope.sh says where to get them. Further options go to
# rh-run, and override those here: --series FILE, say, or --snapshots DIR --snapshot-every 30.
set -eu
[ $# -ge 2 ] || { echo "usage: $0 LOW HIGH [OPTION]..." >&2 && exit 2; }
tables=$1,$2
shift 2

# Two rays with none entering give the top (3/4)^(1/4) Teff. The closed box lives on the heat in its
# deep layers, of which it radiates a few percent.
start=$(mlt-atmos --teff 5778 --g 27400 --eos saha --opacity "$tables" --iota 0.4 --t-top 5377 \
    --no-radiation-pressure --z-min -2Mm --z-max 0.5Mm --nz 120)

# With less viscosity the cool sheets that sink from the surface grow thinner than a cell.
echo "$start" | rh-run --nx 256 --lx 6Mm --bc a2 --ray-bc S:0 --nu 2e12 --shock 4 \
    --upwind --noise 1km/s --t-end 1200 "$@"
