#!/bin/bash
# Runs the hot star near the Eddington limit in 2-D. Arguments go to rh-run. It writes run/,
# series.txt and final.txt here, and goes on from run/ if it was interrupted.
set -euo pipefail
conf=$(dirname "$0")/photoconvection.conf

mlt-atmos -c "$conf" |
    rh-run -c "$conf" --snapshots run --resume --series series.txt --series-every 10 -o final.txt "$@"
