#!/bin/bash
# Limb darkening in the passbands of Kepler and TESS, beside the power-2 laws that Maxted (2018) fitted
# to the Stagger grid. Five stars run in 3-D on the small grid of stars.sh, whose runs in RUNS they
# share, for two to four minutes of one core each. That grid leaves the photosphere of the F star too
# shallow, so it goes on for eight minutes more at the default spacing. The 1-D models stand beside them.
#
# Usage: limb-darkening.sh [TEFF...]
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=surfaces.bash
source "$ROOT/tests/validate/surfaces.bash"
need_data

# stagger BAND TEFF LOGG FEH: c and alpha, linear in Teff between the two nearest nodes of the table.
# The log g is the nearest.
stagger() {
    awk -v band="${1:0:2}" -v teff="$2" -v logg="$3" -v feh="$4" '
        $1 == band && ($3 - logg) ^ 2 < 0.01 && $4 == feh {
            if (n++ && !done && $2 >= teff) {
                part = (teff - t) / ($2 - t); print c + part * ($5 - c), a + part * ($6 - a); done = 1
            }
            t = $2; c = $5; a = $6
        }' "$DATA/light/power2.dat"
}

# beside COMMAND LABEL [TOLERANCE]: the last fit's I(cos) / I(1), less Stagger's.
beside() {
    local cos
    for cos in 0.8 0.5 0.2 0.1; do
        "$1" "$2, I less Stagger's at cos = $cos" 0 \
            "$(rows "{ print $c * (1 - $cos ^ $alpha) - v(\"c\") * (1 - $cos ^ v(\"alpha\")) }" fit.txt)" "${@:3}"
    done
}

while read -r teff logg feh finer; do
    [[ $# == 0 || $* == *$teff* ]] || continue
    name=star-$teff-$logg composition=()
    [ "$feh" = 0 ] || composition=(--feh "$feh" --alpha-fe 0.4)
    mlt-atmos --teff "$teff" --logg "$logg" "${composition[@]}" >model.txt
    [ -e "$RUNS/$name.h5" ] ||
        surface "$name" model.txt --dims 3 --nx 32 --lx "$(small_width model.txt)" --crossings 12 \
            --snapshot-every "$(calc "1.2e3 * $teff / 10 ^ $logg")" 2>messages.txt </dev/null
    end=$(col time "$RUNS/$name.series" | tail -n 1)
    from=$(calc "0.67 * $end")
    if [ -n "$finer" ]; then
        coarse=$RUNS/$name.h5 name=$name-$finer from=$(calc "1.08 * $end")
        [ -e "$RUNS/$name.h5" ] ||
            surface "$name" "$coarse" --nx "$finer" --ny "$finer" --t-end "$(calc "1.25 * $end")" \
                --snapshot-every 150 2>messages.txt </dev/null
    fi
    for band in Kepler TESS; do
        heading "Teff = $teff, log g = $logg, [Fe/H] = $feh: $band"
        read -r c alpha < <(stagger "$band" "$teff" "$logg" "$feh")
        filter=(--passband "$DATA/light/response_functions.fits" --response "$band" --fit power2)
        rh-image "${filter[@]}" --from "$from" "$RUNS/$name" >fit.txt
        beside compare 3-D 0.02
        report "3-D, h2, which is extrapolated to cos = 0" "$(calc "$c / 2 ^ $alpha")" "$(col h2 fit.txt)"
        rh-image "${filter[@]}" model.txt >fit.txt
        beside report 1-D
    done
done <<END
4516 4.5 0
5769 4.44 0
5500 4.5 -1
6442 4.0 -2
6918 4.5 0 64
END
