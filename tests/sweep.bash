# Default runs of random stars and discs, and of published models, judged by their physics.
# The draws depend on the seed alone, whatever awk it is.

SWEEP_DRAWS='
    function draw() { seed = (seed * 48271) % 2147483647; return seed / 2147483647 }
    function between(low, high) { return low + (high - low) * draw() }
    function decades(low, high) { return low * (high / low) ^ draw() }
    function one_of(list,   n, words) { n = split(list, words, ";"); return words[1 + int(n * draw())] }
    function grid() { return one_of(";;;--nx 16 --noise 0.1km/s;--nx 32 --noise 0.1km/s;--dims 2 --nx 32 ;--nx 8 --ny 4 --noise 0.1km/s") }
    # From near the Eddington limit of electron scattering upwards.
    function least_logg(teff,   least) { least = log(3e-15 * teff ^ 4) / log(10); return least > 0 ? least : 0 }'

# sweep_cases SEED COUNT [DATA]: prints a line "builder | options of rh-run" for each case.
sweep_cases() {
    awk -v seed="$1" -v count="$2" -v data="${3:-}" "$SWEEP_DRAWS"'
        function physics(more) { return one_of(paper ";--physics realistic" more) }
        BEGIN {
            paper = "--physics paper;--physics paper --eos saha;--physics paper --eos mixture"
            for (i = 0; i < 5; i++) draw()
            tables = data == "" ? "" : ";--physics paper --eos saha --opacity " data "/opacity/g98.7.02.tron," data "/opacity/GN93hz"
            for (i = 0; i < count; i++) {
                if (draw() < 0.65) {
                    teff = decades(3000, 60000)
                    printf "mlt-atmos --teff %.0f --logg %.2f %s | %s\n", teff,
                        between(least_logg(teff), 9), physics(tables), grid()
                } else {
                    printf "disc-structure --mass 1Msun --radius %.3g --alpha %.2g --teff %.0f %s %s | %s\n",
                        decades(2e9, 1e11), decades(0.01, 0.3), decades(2000, 50000),
                        one_of(paper), one_of(";;--convection mlt"), grid()
                }
            }
        }'
}

# sweep_real_cases SEED COUNT: the same for the default physics: stars of any metallicity from the
# M dwarfs up, and discs down to where dust rules.
sweep_real_cases() {
    awk -v seed="$1" -v count="$2" "$SWEEP_DRAWS"'
        BEGIN {
            for (i = 0; i < 5; i++) draw()
            for (i = 0; i < count; i++) {
                if (draw() < 0.75) {
                    teff = draw() < 0.3 ? between(2500, 4000) : decades(4000, 50000)
                    printf "mlt-atmos --teff %.0f --logg %.2f --feh %s | %s\n", teff,
                        between(least_logg(teff) + 0.3, 5.5), one_of("0.5;0;0;-1;-2;-4"), grid()
                } else {
                    printf "disc-structure --mass 1Msun --radius %.3g --alpha %.2g --teff %.0f | %s\n",
                        decades(2e9, 1e12), decades(0.01, 0.3), decades(500, 50000), grid()
                }
            }
        }'
}

# sweep_bright_cases SEED COUNT: where radiation bears much of the weight. O, B and Wolf-Rayet-like
# stars go up to 0.9 of the Eddington limit of free electrons; then red supergiants; then rings
# round compact stars and in active nuclei, by gravitational radii and Eddington's accretion rate.
sweep_bright_cases() {
    awk -v seed="$1" -v count="$2" "$SWEEP_DRAWS"'
        function hot(teff, hydrogen, ratio) {
            return sprintf("mlt-atmos --teff %.0f --g %.4g --hydrogen %g", teff,
                           0.2 * (1 + hydrogen) * 1.8914e-15 * teff ^ 4 / ratio, hydrogen)
        }
        function ring(suns, radii) {
            return sprintf("disc-structure --mass %.3gMsun --radius %.3g --alpha %.2g --mdot %.3g", suns,
                           1.477e5 * suns * radii, decades(0.02, 0.3), 1.4e18 * suns * decades(0.003, 0.5))
        }
        BEGIN {
            for (i = 0; i < 5; i++) draw()
            for (i = 0; i < count; i++) {
                kind = i % 6
                if (kind == 0) model = hot(between(30000, 50000), 0.7, between(0.1, 0.9))
                if (kind == 1) model = hot(between(12000, 30000), 0.7, decades(0.02, 0.9))
                if (kind == 2) model = hot(decades(50000, 140000), one_of("0;0.2"), between(0.2, 0.9))
                if (kind == 3) model = sprintf("mlt-atmos --teff %.0f --logg %.2f", between(3400, 4300), between(-0.5, 0.8))
                if (kind == 4) model = ring(decades(1.4, 15), decades(15, 1e4))
                if (kind == 5) model = ring(decades(1e6, 1e9), decades(15, 300))
                printf "%s | %s\n", model, one_of(";--dims 2 --nx 16")
            }
        }'
}

# sweep_run BUILDER OPTIONS: prints one line that starts with ok, refused, unbuilt or FAILED. A column
# must keep T and its flux within 3% for five crossings, and every run its budget within 0.1% of what
# it radiates or 1e-6 of the box's energy. With E_rad its mean step must be over 1/20 of its first.
sweep_run() {
    local builder=$1 options=$2
    local -a build run
    read -ra build <<<"$builder"
    read -ra run <<<"$options"
    if ! "${build[@]}" >model.txt 2>build.err; then
        echo "unbuilt $builder: $(tail -n 1 build.err)"
        return
    fi
    rm -rf snapshots series.txt
    if ! rh-run --threads 1 --crossings 5 --series series.txt --series-every 8 --snapshots snapshots \
        "${run[@]}" model.txt >half.txt 2>run.err ||
        ! rh-run --threads 1 --crossings 5 --series later.txt --series-every 8 half.txt >end.txt 2>>run.err; then
        local verdict=FAILED
        [ -e series.txt ] || ! grep -q 'static diffusion\|flat box\|lie outside' run.err || verdict=refused
        echo "$verdict $builder | $options: $(tail -n 1 run.err)"
        return
    fi
    local first=(snapshots/*.txt)
    awk -v name="$builder | $options" -v scheme="$(sed -n 's/^# scheme = //p' end.txt)" '
        function abs(x) { return x < 0 ? -x : x }
        function most(a, b) { return a > b ? a : b }
        FNR == 1 { file++; row = 0; delete at; for (i = 2; i <= NF; i++) at[$i] = i - 1 }
        /^#/ || NF == 0 { next }
        { row++ }
        file == 1 { box = "x" in at; bright = "E_rad" in at; t[row] = $at["T"] }
        file == 2 { drift = most(drift, abs($at["T"] / t[row] - 1)) }
        file == 3 && row == 1 { first = $at["dt"] }
        file == 3 { flux = most(flux, abs($at["luminosity"] / $at["heating"] - 1)) }
        file >= 3 {
            if (row > 1) radiated += $at["luminosity"] * ($at["time"] - time)
            time = $at["time"]; steps = $at["step"]; floor = $at["floor_energy"]
            error = abs($at["energy_error"]); energy = abs($at["energy"])
        }
        END {
            budget = (error + abs(floor)) / most(1e-3 * radiated, 1e-6 * energy)
            good = budget <= 1 && (box || (drift <= 0.03 && flux <= 0.03))
            collapsed = bright && time / steps < first / 20
            good = good && !collapsed
            printf "%s %s: %s, %d steps%s, budget %.2g of its allowance", good ? "ok" : "FAILED", name, scheme, steps,
                collapsed ? " that collapsed" : "", budget
            print box ? "" : sprintf(", T within %.2g, flux within %.2g", drift, flux)
        }' "${first[0]}" half.txt series.txt later.txt
}

# sweep_all: runs the cases on standard input.
sweep_all() {
    local builder options
    while IFS='|' read -r builder options; do
        sweep_run "$builder" "$options" </dev/null
    done
}
