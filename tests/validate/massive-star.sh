#!/bin/bash
# The iron zone of a MESA model of 40 Msun, in 2-D on the default grid and on one 1.5 times as fine, and
# on the default grid in 3-D. Means are over the second half of ten crossings. BOXES picks some of them.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=surfaces.bash
source "$ROOT/tests/validate/surfaces.bash"
need_data

# beside CASE LOW HIGH GOT: a value beside a published range, which is of other stars and codes.
beside() {
    awk -v name="$1" -v low="$2" -v high="$3" -v got="$4" 'BEGIN {
        printf "  %-44s %11s %11.3g %10s\n", name, low " to " high, got,
            got < low ? "under" : (got > high ? "over" : "within") }'
}

# at_least CASE LEAST GOT
at_least() {
    compare "$1, $(printf %.3g "$3"); shortfall from $2" 0 "$(calc "$3 < $2 ? $2 - $3 : 0")" 0
}

# median_frequency NAME: in cycles a day, that which halves the power of the light curve.
median_frequency() {
    rows "v(\"time\") >= $half { t[++n] = v(\"time\"); light[n] = v(\"luminosity\") - $mean }"'
        END {
            span = t[n] - t[1]
            for (m = 1; m < n / 3; m++) {
                re = im = 0
                for (i = 2; i <= n; i++) {
                    phase = 6.2831853 * m * t[i] / span
                    re += light[i] * cos(phase) * (t[i] - t[i - 1])
                    im += light[i] * sin(phase) * (t[i] - t[i - 1])
                }
                below[m] = whole += re^2 + im^2
            }
            for (m = 1; below[m] < whole / 2; m++) continue
            print 86400 * m / span
        }' "$RUNS/$1.series"
}

# star NAME OPTIONS...
star() {
    local series=$RUNS/$1.series half mean flux speed
    surface "$1" "$DATA/models/mesa_40msun_profile7.data" --crossings 10 --snapshot-every 2h "${@:2}" 2>messages.txt
    half=$(calc "$(col time "$series" | tail -n 1) / 2")
    flux-avg --from "$half" "$RUNS/$1"/*.h5 >"$1.txt" 2>messages.txt
    mean=$(series_mean "$1" 0.5 'v("luminosity")') flux=$(key flux "$1.txt")
    speed=$(calc "$(where tau_typical 1 u_rms "$1.txt") / 1e5")

    heading "40 Msun, ${*:2}"
    compare "Teff" 33128 "$(teff_of "$1" 0.5)" 0.02
    compare "energy lost or floored, over that radiated" 0 "$(rows '{ t = v("time")
        lost = abs(v("energy_error")) + abs(v("floor_energy")) } END { print lost / t / '"$mean"' }' "$series")" 1e-3
    # The first step is that of sound in the model; later the flow is as fast.
    at_least "mean step / first" 0.3334 "$(calc "$(mean_step "$1" 0) / $(rows '!n++ { print v("dt") }' "$series")")"
    at_least "km/s at tau = 1" 10 "$speed"
    compare "optical depth of the top five rows" 0 "$(col tau "$1.txt" | tail -n 5 | sed -n 1p)" 0.01
    beside "rms speed at tau = 1, km/s" 10 100 "$speed"
    beside "its vertical part" 10 100 "$(calc "$(where tau_typical 1 uz_rms "$1.txt") / 1e5")"
    beside "median frequency of the light, 1/d" 3 7 "$(median_frequency "$1")"
    beside "greatest advected flux, %" 0 30 "$(calc "100 * $(advected "$1") / $flux")"
    printf '  %-56s %11.3g\n' "rms of the box's light, %" \
        "$(calc "100 * sqrt($(series_mean "$1" 0.5 "(v(\"luminosity\") / $mean - 1)^2"))")" \
        "rise of the photosphere, Rsun" "$(calc "$(where tau_typical 1 z "$1.txt") / 6.957e10")" \
        "rms u_z in the zone, km/s" "$(calc "$(zone_speed "$1") / 1e5")"
}

# At the peak of iron's opacity.
zone_speed() {
    where T 1.7e5 uz_rms "$1.txt"
}

advected() {
    col F_adv "$1.txt" | sort -g | tail -n 1
}

for box in ${BOXES:-plane fine cube}; do
    case $box in
    plane) star plane --dims 2 ;;
    fine) star fine --dims 2 --nx 144 --nz 122 ;;
    cube) star cube --dims 3 ;;
    esac
done

if [ -e fine.txt ] && [ -e plane.txt ]; then
    heading "The default grid in 2-D" finer
    compare "rms u_z in the zone" "$(zone_speed fine)" "$(zone_speed plane)" 0.15
    compare "greatest advected flux" "$(advected fine)" "$(advected plane)" 0.25
fi
