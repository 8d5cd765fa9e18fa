#!/bin/bash
# A dwarf nova's ring in a vertical field of 100 G, heated by the MRI alone for 30 orbits, beside the
# model that an alpha of 0.1 heats. The means are of the last 20. GRID replaces the coarse grid, and
# RUN names the snapshots of such a run that exist already, beside their series RUN.series.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

disc-structure --mass 1Msun --radius 1e10 --alpha 0.1 --teff 9000 >ring.txt
orbit=$(calc "2 * 3.14159265358979 / $(key omega ring.txt)")
if [ -z "${RUN:-}" ]; then
    RUN=ring
    # Radiation has under 2% of the pressure, and its energy would double the cost.
    # shellcheck disable=SC2086
    rh-run --dims 3 ${GRID:---nx 8 --nz 62} --shear 1.5 --alpha 0 --bz 100 --no-radiation-energy \
        --t-end "$(calc "30 * $orbit")" --series ring.series --series-every 10 --snapshots ring \
        --snapshot-every "$(calc "$orbit / 2")" ring.txt >last.txt
fi
from=$(calc "${FROM:-10} * $orbit")
flux-avg --from "$from" "$RUN" >means.txt
flux-avg ring.txt >model.txt

# over EXPRESSION: the mean over time of an expression of the series.
over() {
    rows "{ t = v(\"time\") } t > $from { sum += ($1) * (t - was); span += t - was } { was = t }
        END { print sum / span }" "$RUN.series"
}

# rate NAME: the mean rate at which a column of the series grows.
rate() {
    rows "v(\"time\") > $from { t = v(\"time\"); y = v(\"$1\"); if (!n++) { t0 = t; y0 = y } }
        END { print (y - y0) / (t - t0) }" "$RUN.series"
}

# integral EXPRESSION [FILE]: over height, by the trapezoidal rule.
integral() {
    rows "{ y = $1; z = v(\"z\"); if (n++) sum += (y + y0) / 2 * (z - z0); y0 = y; z0 = z } END { print sum }" \
        "${2:-means.txt}"
}

# deeper MASS FILE: the part of all the heat that has become heat within that part of the mass.
deeper() {
    rows "{ z[n] = v(\"z\"); rho[n] = v(\"rho\"); f[n++] = v(\"F_rad\") + v(\"F_conv\") }
        function flux_at(part,   k) { for (k = 1; m[k] < part * m[n - 1]; k++);
            return f[k - 1] + (f[k] - f[k - 1]) * (part * m[n - 1] - m[k - 1]) / (m[k] - m[k - 1]) }
        BEGIN { n = 0 }
        END { for (k = 1; k < n; k++) m[k] = m[k - 1] + (rho[k] + rho[k - 1]) / 2 * (z[k] - z[k - 1])
              print z[0] < 0 ? (flux_at(0.5 + $1 / 2) - flux_at(0.5 - $1 / 2)) / (f[n - 1] - f[0]) : flux_at($1) / f[n - 1] }" "$2"
}

work=$(calc "1.5 * $(key omega ring.txt) * $(integral 'v("maxwell") + v("reynolds")')")
light=$(over 'v("luminosity")')
heading "The budget of the turbulence" theory
compare "supply, against the work of the stresses" "$work" "$(over 'v("heating")')" 0.15
compare "unaccounted, over the luminosity" 0 "$(calc "$(rate energy_error) / $light")" 1e-3
compare "div B" 0 "$(rows '{ if (v("div_b") > most) most = v("div_b") } END { print most }' "$RUN.series")" 1e-3
report "stored, over the supply" 0 "$(calc "$(rate energy) / $work")"
report "withheld by the Alfven limit, likewise" 0 "$(calc "-($(rate limiter_energy)) / $work")"

heading "Beside prescribed heating" model
report "alpha" 0.1 "$(key stress-alpha means.txt)"
inner='(abs(v("z")) < 4.5e8)'
report "alpha within two scale heights" 0.1 \
    "$(calc "$(integral "$inner"' * (v("maxwell") + v("reynolds"))') / $(integral "$inner"' * v("p")')")"
report "Maxwell over Reynolds stress" 0 "$(calc "$(integral 'v("maxwell")') / $(integral 'v("reynolds")')")"
report "Teff" 9000 "$(calc "($light / 2 / 5.670374e-5)^0.25")"
report "greatest mean T" "$(col T model.txt | sort -g | tail -n 1)" "$(col T means.txt | sort -g | tail -n 1)"
report "height of tau = 1" "$(rows 'v("tau") > 1 { z = v("z") } END { print z }' model.txt)" \
    "$(rows 'v("tau_typical") > 1 { high = v("z"); if (!n++) low = high } END { print (high - low) / 2 }' means.txt)"
for mass in 0.5 0.9 0.99; do
    report "heat within $mass of the mass" "$(deeper $mass model.txt)" "$(deeper $mass means.txt)"
done

# The same rows and cells, with the paper's rules: at rest, and in the last snapshot.
heading "Limits on the step, in seconds" model
latest=$(find "$RUN" -name 'step-*' ! -name '*.xmf' | sort | tail -n 1)
rh-run --dims 3 --nx 8 --nz 62 --shear 1.5 --bz 1e-9 --noise 1e-9 --no-radiation-energy --steps 0 ring.txt 2>/dev/null |
    dt-audit >resting.txt
dt-audit "$latest" >turbulent.txt
least() { rows "!n++ || v(\"$1\") < dt { dt = v(\"$1\"); z = v(\"z\") } END { print $2 }" "$3"; }
for limit in dt_rad dt_sound; do
    report "$limit" "$(least $limit dt resting.txt)" "$(least $limit dt turbulent.txt)"
    report "its |z|" "$(least $limit 'abs(z)' resting.txt)" "$(least $limit 'abs(z)' turbulent.txt)"
done
report "the run's mean step" 0 "$(calc "1 / $(over '1 / v("dt")')")"
