#!/bin/bash
# Photoconvection with no viscosity: its onset and growth beside linear theory, and whether its speed
# and scale depend on the grid or on the rays.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=../photoconvection.bash
source "$ROOT/tests/photoconvection.bash"
RUNS=${RUNS:-$SCRATCH}

heading "Growth, in 1e-6/s of the example" theory
while read -r ratio width columns end tolerance; do
    atmosphere "$ratio" 48
    expected=$(calc "1e6 * $stretch * $(linear_growth "$width")")
    found=$(calc "1e6 * $stretch * $(measured_growth "$width" "$columns" "$end")")
    printf '  %-44s %11.2f %11.2f\n' "ratio $ratio, $width heights in $columns columns" "$expected" "$found"
    compare "  difference" 0 "$(calc "$found - $expected")" "$tolerance"
done <<END
0.8 4 24 500e3 2
0.9 1 24 500e3 2
0.95 2 24 600e3 none
0.95 2 48 600e3 none
0.95 2 96 600e3 2
END

heading "Fastest growth at any length, in those units" ""
for ratio in 0.84 0.85 0.86 0.87 0.88; do
    atmosphere $ratio 48
    # shellcheck disable=SC2046
    printf '  %-44s %11.2f\n' "Eddington ratio $ratio" "$(calc "1e6 * $stretch * $(linear_growth $(seq 1.5 0.25 5))")"
done

# The mean wavelength along x, by the power of rho u_x in the first eight harmonics.
scale() {
    rows '{ x = v("x"); line = v("z") " " (("y" in at) ? v("y") : 0); lines[line]; flow = v("rho") * v("ux")
            for (m = 1; m <= 8; m++) {
                re[line, m] += flow * cos(m * x * 6.2831853 / 1692e8); im[line, m] += flow * sin(m * x * 6.2831853 / 1692e8)
            } }
          END { for (line in lines) for (m = 1; m <= 8; m++) { p = re[line, m]^2 + im[line, m]^2; all += p; sum += p / m }
                print 1692 * sum / all }' "$1"
}

# Of the numbers on standard input, which are taken as independent.
mean_and_error() {
    awk '{ n++; s += $1; q += $1 * $1 } END { printf "%.4g +- %.2g", s / n, sqrt((q / n - (s / n)^2) / (n - 1)) }'
}

# variant NAME OPTION...: goes on from the coarse run, and averages over the last 150 ks.
variant() {
    local run=$RUNS/photoconvection-${1//[^a-z0-9]/-} speed size file
    rh-run --t-end 800ks --snapshots "$run" --snapshot-every 25ks --resume --series "$run.series" \
        --series-every 5 "${@:2}" -o "$run.txt" "$RUNS/photoconvection/final.txt"
    speed=$(rows 'v("time") > 650e3 { b = int((v("time") - 650e3 - 1) / 25e3); w = v("time") - t
                                      sum[b] += w * 2 * v("kinetic") / v("mass"); span[b] += w }
                  { t = v("time") } END { for (b in sum) print sqrt(sum[b] / span[b]) / 1e5 }' "$run.series" | mean_and_error)
    size=$(find "$run" -name 'step-*.txt' | sort | tail -n 6 | while read -r file; do scale "$file"; done | mean_and_error)
    printf '  %-28s %14s km/s %14s Mm\n' "$1" "$speed" "$size"
    compare "  luminosity" "$(calc "5.670374419e-5 * 69000^4")" \
        "$(rows 'v("time") > 650e3 { s += v("luminosity"); n++ } END { print s / n }' "$run.series")" 0.01
}

mkdir -p "$RUNS/photoconvection"
(cd "$RUNS/photoconvection" && "$EXAMPLES/photoconvection.sh" --nx 32 --nz 24 --t-end 600ks)
heading "Speed by mass, and scale"
variant "32 x 24"
variant "64 x 48" --nx 64 --nz 48
variant "64 x 48, 34 rays" --nx 64 --nz 48 --rays 34
variant "64 x 48, turned by 22.5" --nx 64 --nz 48 --ray-turn 22.5
variant "128 x 96" --nx 128 --nz 96
variant "32 x 32 x 24" --ny 32 --ly 1692Mm --noise 10km/s
