#!/bin/bash
# The hot star with ever slower light, until radiation pressure limits the step: the paper's
# table 4. Gravity rises with the radiative force, so the star stays as it is.
# Usage: slow-light.sh [STATE]
set -euo pipefail
star=$(if [ $# -gt 0 ]; then cat "$1"; else "$(dirname "$0")/hot-star.sh"; fi)

echo "# c_light dt_measured dt_sharp dt_paper"
for c in 2.99792458e10 2000 1000 100; do
    g=$(awk "BEGIN { printf \"%.15g\", 12697 + 0.34 * 1.27e15 / $c }")
    rh-run --scheme centred --find-dt --c-light "$c" --g "$g" <<<"$star" |
        awk -v c="$c" '/^[^#]/ { print c, $1, $2, $3 }'
done
