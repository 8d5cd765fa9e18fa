#!/bin/bash
# Granulation in 2-D must carry the Sun's flux, which nothing in the run imposes, and keep its mass
# and energy. Means are over the second half of the run.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
need_data

"$EXAMPLES/granulation.sh" "$DATA/opacity/g98.7.02.tron" "$DATA/opacity/GN93hz" \
    --series series.txt >patch.txt
read -r flux balance mass < <(rows '
    !n++ { first_energy = v("energy"); first_mass = v("mass") }
    { lost = v("luminosity") * (v("time") - time); time = v("time"); all += lost }
    { energy = v("energy"); mass = v("mass") }
    time > 600 { late += lost }
    END { print late / 600, (first_energy - energy) / all, mass / first_mass - 1 }' series.txt)

heading 'Solar granulation in 2-D'
compare 'Teff' 5778 "$(calc "($flux / 5.670374419e-5)^0.25")" 0.05
compare 'energy lost over energy radiated' 1 "$balance" 0.1
compare 'change of mass' 0 "$mass" 1e-4
