#!/bin/bash
# Runs the convective disc, and averages its fluxes from 15 ks on. Arguments go to rh-run. It writes
# run/, series.txt, final.txt and fluxes.txt here, and goes on from run/ if it was interrupted.
set -euo pipefail
conf=$(dirname "$0")/convective-disc.conf

disc-structure -c "$conf" |
    rh-run --snapshots run --resume --series series.txt --series-every 10 -o final.txt \
        -c "$conf" "$@"
flux-avg --from 15ks run/* -o fluxes.txt
