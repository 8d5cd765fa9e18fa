#!/bin/bash
# Critical surface densities against the fits of Lasota, Dubus & Kruk (2008), for one solar mass.
# Their models have other opacities and a fuller mixing-length theory, hence the wide margins.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
need_data

# ring ALPHA RADIUS: the radius is in 1e10 cm.
ring() {
    "$EXAMPLES/s-curve.sh" "$DATA/opacity/g98.7.02.tron" "$DATA/opacity/GN93hz" --alpha "$1" \
        --radius "$2e10" | rows 'v("turning") { print v("sigma"), v("teff") }' >turns.txt
    read -r cold cold_teff < <(sort -gr turns.txt)
    read -r hot hot_teff < <(tail -n 1 turns.txt)
    local name="alpha $1, R $2e10:"
    compare "$name cold branch ends at sigma" "$(calc "74.6 * ($1 / 0.1)^-0.83 * $2^1.18")" "$cold" 0.3
    compare "$name hot branch ends at sigma" "$(calc "39.9 * ($1 / 0.1)^-0.80 * $2^1.11")" "$hot" 0.3
    if [ "$2" = 1 ]; then
        compare "$name cold branch ends at Teff" 5210 "$cold_teff" 0.15
        compare "$name hot branch ends at Teff" 6890 "$hot_teff" 0.15
    fi
}

heading 'S-curve of an alpha disc' published
ring 0.1 1
if ! quick; then
    ring 0.02 1
    ring 0.1 3
fi
