#!/bin/bash
# The cold and the hot disc of the paper's section 4.3, evolved from its isothermal start or from
# their equilibrium. Writes the state; further options go to rh-run. Table 3 comes from
#   discs.sh hot 144 isothermal --t-end 4ks | rh-run --find-dt
# Usage: discs.sh cold|hot POINTS isothermal|equilibrium [OPTION]...
set -euo pipefail

case ${1:-}/${3:-} in
cold/isothermal) disc=(--heating 20 --z-max 1Mm --isothermal 5km/s) ;;
cold/equilibrium) disc=(--heating 20 --z-max 1Mm --solution 1) ;;
hot/isothermal) disc=(--heating 500 --z-max 4Mm --isothermal 30km/s) ;;
hot/equilibrium) disc=(--heating 500 --z-max 4Mm --branch hot) ;;
*)
    echo "usage: discs.sh cold|hot POINTS isothermal|equilibrium [OPTION]..." >&2
    exit 2
    ;;
esac

disc-structure --physics paper --scheme centred --sigma 70 --omega 0.012 --z-heat 1Mm --z-min 0 \
    --nz "$2" --nu 5e10 --shock 3 "${disc[@]}" | rh-run --t-end 5ks "${@:4}"
