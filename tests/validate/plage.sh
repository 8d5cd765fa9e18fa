#!/bin/bash
# The small Sun with a vertical 200 G added to its developed flow, beside MURaM's own run of that.
# Means are from 10 to 20 minutes later, and over SEEDS, since the box holds only a few granules.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=surfaces.bash
source "$ROOT/tests/validate/surfaces.bash"
need_data

# at_surface SNAPSHOT: |B|, bz and uz of each column at tau = 1, and its intensity at 500 nm.
at_surface() {
    rh-run --steps 0 --quiet "$1" 2>/dev/null | rows '{
            p = n++ % 1024; depth = log(v("tau") + 1e-30)
            now[1] = sqrt(v("bx")^2 + v("by")^2 + v("bz")^2); now[2] = v("bz"); now[3] = v("uz")
            for (c = 1; c <= 3; c++) {
                if (under[p] > 0 && depth <= 0) at1[p, c] = now[c] + (last[p, c] - now[c]) * depth / (depth - under[p])
                last[p, c] = now[c]
            }
            under[p] = depth
        }
        END { for (p = 0; p < 1024; p++) print at1[p, 1], at1[p, 2], at1[p, 3] }' |
        paste - <(rh-image --wavelength 500nm "$1" 2>/dev/null | col I)
}

# measure SEED: prints Teff, the greatest field, the area over 1 kG and the flux in it, the mean and
# the rms field, the intensity of the brightest kG point and of the lanes, and the peak speed.
measure() {
    local name=plage-$1 snapshot
    surface "quiet-$1" "$REFERENCE/sun-box.txt" --scheme conservative --eos mixture --bc open \
        --opacity "$DATA/surface/kappa_grey.dat" --keep-model --nx 32 --ny 32 --lx 2304km --noise 0.3km/s \
        --seed "$1" --t-end 25min --snapshot-every 25min 2>messages.txt
    surface "$name" "$RUNS/quiet-$1.h5" --bz 200 --t-end 45min --snapshot-every 2min 2>messages.txt
    local late=("$RUNS/$name"/*.h5)
    late=("${late[@]: -6}")
    for snapshot in "${late[@]}"; do
        at_surface "$snapshot" | awk '
            { b += $1; square += $1^2; flux += $2; light += $4; if ($1 > most) most = $1 }
            $1 > 1000 { area++; strong += $2; if ($4 > point) point = $4 }
            $1 < 500 && $3 < -1e5 { lanes++; dark += $4 }
            END { print most, area / NR, strong / flux, b / NR, sqrt(square / NR), point * NR / light, dark / lanes * NR / light }'
    done >surface.txt
    echo "$(teff_of "$name" "35 / 45") $(means surface.txt) $(flux-avg "${late[@]}" | col uz_rms | sort -g | tail -n 1)"
}

# means FILE: of each column.
means() {
    awk '{ for (c = 1; c <= NF; c++) sum[c] += $c } END { for (c = 1; c <= NF; c++) printf "%s ", sum[c] / NR }' "$1"
}

for seed in ${SEEDS:-1 2}; do measure "$seed"; done >seeds.txt
read -r teff most area flux mean rms point lanes speed _ <<<"$(means seeds.txt)"
heading "The small Sun with 200 G, at tau = 1" MURaM
compare Teff 5839 "$teff" 0.02
compare "greatest B" 2050 "$most" 0.2
compare "area over 1 kG" 0.09 "$area" 0.2
compare "flux in that" 0.62 "$flux" 0.2
compare "mean B" 299 "$mean" 0.2
compare "rms B" 508 "$rms" 0.2
compare "peak rms u_z" 3.2e5 "$speed" 0.2
echo "  Over the mean intensity, the brightest point of over 1 kG has $point, and lanes without field $lanes."
compare "a bright point outshines the mean by a fifth" 1 "$(calc "($point > 1.2)")" 0
compare "the lanes are dark" 1 "$(calc "($lanes < 0.9)")" 0
