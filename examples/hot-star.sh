#!/bin/bash
# The hot star of the paper's section 4.1, after a minute of explicit steps. Writes the state:
#   hot-star.sh | dt-audit --report
#   hot-star.sh | rh-run --find-dt
set -euo pipefail

mlt-atmos --physics paper --scheme centred --teff 68793 --g 27100 --mu 0.5 \
    --opacity electron-scattering --nu 1e12 --shock 3 --z-min -24.2Mm --z-max 35.8Mm --nz 256 |
    rh-run --radiation explicit --t-end 56.4 "$@"
