#!/bin/bash
# Default runs of 400 random stars and discs, and of each published model at hand: none may blow up,
# each must keep its energy, and a column must hold still. SEED picks others.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

# shellcheck source=../sweep.bash
source "$ROOT/tests/sweep.bash"

data=${RADSTEP_TEST_DATA:-$ROOT/../shared/data}
[ -d "$data" ] || data=

published() {
    local model
    for model in "$data"/models/{*.mod,*.mesa,*.profile,*.data,fgong*}; do
        echo "cat $model |"
        echo "cat $model | --nx 16 --noise 0.1km/s"
    done
    while read -r model; do
        echo "cat $data/models/$model"
        echo "cat $data/models/$model --nx 16 --noise 0.1km/s"
    done <<END
table_VALIIIC.dat | --teff 5772 --logg 4.44
table_cptrho.l5bi.d.15c | --teff 5777 --logg 4.44 --radius 6.9599e10
table_stagger_t5777g44m00_av.dat | --teff 5777 --logg 4.44 --columns z,T,lnrho
tlusty_BC16000g200v2.7 | --teff 16000 --logg 2
END
}

{
    sweep_cases "${SEED:-1}" "${COUNT:-330}" "$data"
    sweep_real_cases "${SEED:-1}" "${REAL_COUNT:-70}"
    sweep_bright_cases "${SEED:-1}" "${BRIGHT_COUNT:-48}"
    [ -z "$data" ] || published
} | sweep_all >results.txt

sweep_verdict "Default runs of ten sound crossings" results.txt
