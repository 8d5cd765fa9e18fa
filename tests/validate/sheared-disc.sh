#!/bin/bash
# The paper's 3-D disc at its own settings, on 64^3 and 128^3 points and without shear. The finer run
# goes on from the coarser at 17.5 ks. Means are from 20 ks on, over both faces, with standard errors.
# DISCS picks some of the runs by name.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
RUNS=${RUNS:-$SCRATCH}

# outward NAME FROM TO: a flux over F_heat, as the mean over that range of |z| in Mm. Neighbouring rows
# move together, so their errors are averaged; the two faces count as independent.
outward() {
    rows "abs(v(\"z\")) >= $2e8 && abs(v(\"z\")) <= $3e8 {
              sum += v(\"$1\") * (v(\"z\") > 0 ? 1 : -1); error += v(\"$1_err\"); whole += abs(v(\"F_heat\")) }
          END { printf \"%6.2f +- %.2f\", sum / whole, error / whole / sqrt(2) }" fluxes.txt
}

# F_G and F_D have no bound at the midplane, which is left out.
profile() {
    local name
    rows '!least || abs(v("z")) < least { least = abs(v("z")); t = v("T"); t_error = v("T_err") }
          n++ && (v("tau") - 1) * (tau - 1) < 0 {
              slope = (v("z") - z) / log(v("tau") / tau)
              height += abs(z - slope * log(tau)) / 2e8; error += abs(slope * v("tau_err") / v("tau")) / 2.83e8 }
          { z = v("z"); tau = v("tau") }
          END { printf "  midplane T %.0f +- %.0f K; tau = 1 at %.3f +- %.3f Mm\n", t, t_error, height, error }' fluxes.txt
    printf '  %-18s %14s %14s %14s\n' "over F_heat, |z| in" "0.15 to 0.5 Mm" "0.5 to 1" "1 to 1.5"
    for name in F_rad F_enth F_kin F_G F_D; do
        printf '  %-18s %s %s %s\n' $name "$(outward $name 0.15 0.5)" "$(outward $name 0.5 1)" "$(outward $name 1 1.5)"
    done
}

# Of one snapshot: the part of uz^2 within 1 Mm that its mean along y has, the largest Mach number and
# its |z|, and that of the strongest shock, from the fall of ux over four cells.
flow() {
    rh-run --steps 0 "$1" | rows '
        { z = v("z"); ux = v("ux"); uz = v("uz"); c2 = 5 / 3 * v("p") / v("rho") }
        abs(z) < 1e8 { key = v("x") " " z; mean[key] += uz; count[key]++; all += uz * uz }
        (mach = (ux * ux + v("uy")^2 + uz * uz) / c2) > fastest { fastest = mach; where = abs(z) }
        { i = n++ && v("x") > x ? i + 1 : 0; x = v("x") }
        i >= 4 && (fall = 4 / 3 * (before[i % 4] - ux) / sqrt(c2 < ahead[i % 4] ? c2 : ahead[i % 4])) > most { most = fall }
        { before[i % 4] = ux; ahead[i % 4] = c2 }
        END { for (key in mean) rolls += mean[key]^2 / count[key]
              print rolls / all, sqrt(fastest), where / 1e8, most / 2 + sqrt(most * most / 4 + 1) }'
}

flows() {
    find "$1/run" -name 'step-*.h5' | sort | tail -n 13 | awk 'NR % 3 == 1' | while read -r file; do flow "$file"; done |
        awk '{ for (i = 1; i <= NF; i++) { s[i] += $i; q[i] += $i * $i } }
             END { split("part of uz^2 that is independent of y;largest Mach number;at |z| in Mm;strongest shock", name, ";")
                   for (i = 1; i <= 4; i++)
                       printf "  %-40s %6.2f +- %.2f\n", name[i], s[i] / NR, sqrt((q[i] / NR - (s[i] / NR)^2) / (NR - 1)) }'
}

steps() {
    rows 'v("time") > 20e3 && v("limit") > 0 { count[v("limit")]++; dt += v("dt"); z += abs(v("z_limit")); u += v("u_rms"); n++ }
          END { printf "  u_rms %.3g km/s; mean step %.3g s, set at |z| = %.2f Mm:", u / n / 1e5, dt / n, z / n / 1e8
                for (code in count) printf " by limit %d in %.0f%%", code, 100 * count[code] / n; print "" }' "$1"
    report "luminosity, with the work of the shear" 2e10 \
        "$(rows 'v("time") > 20e3 { s += v("luminosity"); n++ } END { print s / n }' "$1")"
    compare "change of mass" 0 "$(rows '!n++ { first = v("mass") } { now = v("mass") } END { print now / first - 1 }' "$1")" 1e-5
    compare "unaccounted energy, over the heating" 0 \
        "$(rows '!n++ { start = v("time") } { off = abs(v("energy_error")) + abs(v("floor_energy")); t = v("time") }
                 END { print off / 2e10 / (t - start) }' "$1")" 1e-3
}

coarse() {
    "$EXAMPLES/convective-disc.sh" -c "$EXAMPLES/convective-disc-3d.conf" --snapshot-format hdf5 "$@"
}

fine() {
    rh-run --nx 128 --ny 128 --nz 128 --t-end 27.5ks --snapshots run --resume --snapshot-every 500 \
        --snapshot-format hdf5 --series series.txt --series-every 10 -o final.h5 \
        "$(find ../disc-64/run -name 'step-*.h5' | sort | sed -n 36p)"
}

while read -r name run; do
    [[ " ${DISCS:-$name} " == *" $name "* ]] || continue
    mkdir -p "$RUNS/$name"
    (cd "$RUNS/$name" && $run </dev/null)
    heading "$name"
    flux-avg --from 20ks "$RUNS/$name"/run/*.h5 >fluxes.txt
    profile
    flows "$RUNS/$name"
    steps "$RUNS/$name/series.txt"
done <<END
disc-64 coarse
disc-128 fine
disc-64-still coarse --shear 0
END
