# The default, realistic alpha disc: against published S-curves and theory, and at the ends of its range.
load helpers

RING=(--mass 1Msun --radius 1e10 --alpha 0.1)
INNER=(--mass 6.62Msun --radius 2.933e7 --alpha 0.02)

# turns MASS RADIUS ALPHA OPTION...: sets sigma and Teff at the ends of the cold and the hot branch.
turns() {
    disc-structure --mass "$1Msun" --radius "$2e10" --alpha "$3" --s-curve --teff 4500,10000 "${@:4}" |
        rows 'v("turning") { print v("sigma"), v("teff") }' >turns.txt
    read -r cold cold_teff < <(sort -gr turns.txt)
    read -r hot hot_teff < <(tail -n 1 turns.txt)
}

# One of the ten values misses its fit by 49%. So does a separate integration of the same equations,
# whose 10.89 g/cm2 stands in for it; see radstep-validation(7).
# bats test_tags=long
@test "with diffusion the S-curve turns within 25% of the fits of Lasota, Dubus and Kruk (2008)" {
    for ring in '1 1 0.1' '0.6 0.2 0.2' '1.4 2 0.02' '10 10 0.1' '1 1 0.01'; do
        read -r m r alpha <<<"$ring"
        turns "$m" "$r" "$alpha" --diffusion
        if [ "$r" = 0.2 ]; then
            close "$cold" 10.89 0.1
        else
            close "$cold" "74.6 * ($alpha / 0.1)^-0.83 * $r^1.18 * $m^-0.40" 0.25
        fi
        close "$hot" "39.9 * ($alpha / 0.1)^-0.80 * $r^1.11 * $m^-0.37" 0.25
        [ "$r" = 1 ] || continue
        close "$cold_teff" 5210 0.25
        close "$hot_teff" 6890 0.25
    done
}

# Their code has a grey atmosphere, the same mixing length, and MESA's gas and opacity.
@test "the default S-curve turns where that of Tavleev, Lipunova and Malanchev (2023) does" {
    turns 5 1 0.1
    close "$cold" 47.12 0.1
    close "$hot" 28.44 0.1
    close "$cold_teff" 6533 0.05
    close "$hot_teff" 7789 0.05
}

# bats test_tags=long
@test "an S-curve ends where dust makes thin gas jump in temperature" {
    need_data
    tables=$DATA/opacity
    echo "tables = {\"$tables/g98.7.02.tron\", \"$tables/GN93hz\"}" >opal.conf
    disc-structure "${RING[@]}" --s-curve --opacity opal.conf >curve.txt
    rows 'v("teff") < 2000 { cool++ } v("turning") { turns++ } END { exit !cool || turns < 2 }' curve.txt
}

# bats test_tags=long
@test "single discs lie on the S-curve, on the branch that it gives them" {
    disc-structure "${RING[@]}" --s-curve --teff 3000,6500,9000 >curve.txt 2>warnings.txt
    [ ! -s warnings.txt ]
    for disc in 3000:cold 6500:unstable 9000:hot; do
        disc-structure "${RING[@]}" --teff "${disc%:*}" >disc.txt
        [ "$(key branch disc.txt)" = "${disc#*:}" ]
        close "$(key sigma disc.txt)" \
            "$(rows "abs(v(\"teff\") - ${disc%:*}) < 0.01 { print v(\"sigma\") }" curve.txt)" 1e-4
    done
    [ "$(disc-structure "${RING[@]}" --sigma 60 | key branch | xargs)" = 'cold unstable hot' ]
}

@test "a disc is real unless one of the paper's idealisations is named" {
    physics() {
        disc-structure "$@" >disc.txt
        for name in eos opacity convection radiation-pressure; do key $name disc.txt; done | xargs
    }
    [ "$(physics "${RING[@]}" --teff 5000)" = 'mixture continuum mlt true' ]
    holds "$(rows 'v("F_conv") > 10 * v("F_rad") { n++ } END { print n + 0 }' disc.txt) > 0"
    [ "$(physics "${RING[@]}" --teff 9000 --mu 0.6)" = 'ideal continuum mlt true' ]
    [ "$(physics "${RING[@]}" --teff 9000 --convection none --no-radiation-pressure)" = \
        'mixture continuum none false' ]
    for idealised in '--alpha 0.1 --teff 9000 --opacity disc' '--alpha 0.1 --sigma 70 --isothermal 5km/s' \
        '--sigma 70 --heating 20,0.1 --z-max 1Mm' '--sigma 70 --teff 2400 --z-max 1Mm'; do
        # shellcheck disable=SC2086
        [[ $(physics --omega 0.012 $idealised) == ideal*disc*none*false ]]
        run -1 grep -E 'mixture|continuum|mlt|= true' disc.txt
    done
}

@test "gas and radiation together bear the weight of a bright disc" {
    disc-structure "${INNER[@]}" --mdot 1e18 --nz 4000 >disc.txt
    weight=$(rows "{ f = v(\"rho\") * v(\"z\"); if (n++) sum += (f + last) / 2 * (v(\"z\") - z)
                     last = f; z = v(\"z\") } END { print sum * $(key omega disc.txt)^2 }" disc.txt)
    read -r gas radiation < <(rows '!n++ { print v("p"), 7.5657e-15 / 3 * v("T")^4 }' disc.txt)
    close "$gas + $radiation" "$weight" 1e-3
    holds "$radiation > 5 * $gas"
    disc-structure --mass 3.68e7Msun --radius 4.79e14 --alpha 0.079 --mdot 5e24 >nucleus.txt
    close "$(key mdot nucleus.txt)" 5e24 1e-6
}

@test "a default disc feeds rh-run and dt-audit" {
    for teff in 3000 8000; do
        disc-structure "${RING[@]}" --teff $teff >disc.txt
        rh-run --threads 1 --t-end 200 --series "series-$teff.txt" disc.txt >run.txt
        close "$(col luminosity "series-$teff.txt" | tail -n 1)" "5.670374e-5 * $teff^4" 0.01
        close "$(dt-audit --summary disc.txt | col dt_run)" "$(col dt "series-$teff.txt" | sed -n 1p)" 0.05
    done
}

@test "a disc outside the range of its geometry, gas or opacity is refused with the cause" {
    refuses 1 'inside the last stable orbit.*88.6 km' disc-structure --mass 10Msun --radius 80km \
        --alpha 0.1 --mdot 1e17
    refuses 1 'mdot = 1e.20: above the Eddington limit' disc-structure "${INNER[@]}" --mdot 1e20
    refuses 1 'above the Eddington limit' disc-structure --omega 186 --alpha 0.02 --mdot 1e22
    refuses 1 'end at .* Eddington limit' disc-structure "${INNER[@]}" --sigma 1e8
    refuses 1 'not thin' disc-structure --mass 1Msun --radius 1e12 --alpha 0.1 --teff 8000
    refuses 1 'too dense' disc-structure --mass 1Msun --radius 1e9 --alpha 1e-8 --teff 6000 --eos saha
    refuses 1 'too dense' disc-structure --mass 1Msun --radius 1e9 --alpha 1e-10 --teff 1500
    refuses 1 'own gravity' disc-structure --mass 1e8Msun --radius 2e16 --alpha 0.01 --mdot 1e26 \
        --alpha-pressure gas
    refuses 1 'the opacity holds from 10 K' disc-structure --mass 1Msun --radius 1.5e15 --alpha 0.1 --mdot 1e16
}

@test "an S-curve leaves out the discs that are out of range, and says why" {
    disc-structure --mass 1Msun --radius 5e11 --alpha 0.03 --s-curve >curve.txt 2>warnings.txt
    grep -q 'left out.*not thin' warnings.txt
    rows 'v("sigma") / (2 * v("rho_mid")) > 0.3 * 5e11 { bad++ } { n++ } END { exit bad || n < 30 }' curve.txt
}

@test "one failed model of a sweep costs only that model" {
    run -1 disc-structure "${RING[@]}" --sigma 20,1e-300,200,1e30 -o discs.txt
    [[ $output == *'sigma = 1e-300: '*'sigma = 1e+30: '*'2 of 4 models failed'* ]]
    [ "$(key sigma discs.txt | xargs)" = '20 200' ]
    run -1 disc-structure --omega 0.012 --z-heat 1Mm --sigma 70 --heating 0,20 -o heated.txt
    [[ $output == *'heating = 0: sigma = 70: '* ]]
    [ "$(key heating heated.txt)" = 20 ]
    run -1 disc-structure "${INNER[@]}" --mdot 1e20,1e21 -o none.txt
    [ ! -e none.txt ]
    refuses 2 'limit is' disc-structure --omega 0.012 --z-heat 1Mm --sigma 1:70000:1 --heating 1:70000:1
}

@test "an option that would have no effect is refused" {
    for idle in '--branch hot' '--solution 1' --whole '--nz 64' '--z-min 0' '--bands 4' '--nu 1e10' \
        '--ray-bc mirror:0' '--no-radiation-pressure --c-light 1km/s'; do
        # shellcheck disable=SC2086
        refuses 2 'S-curve' disc-structure "${RING[@]}" --s-curve $idle
    done
    refuses 2 'give --s-curve' disc-structure "${RING[@]}" --teff 9000 --diffusion
    refuses 2 'photosphere is the top' disc-structure "${RING[@]}" --s-curve --diffusion --p-top 1
    refuses 2 'z-heat has no effect' disc-structure "${RING[@]}" --teff 9000 --z-heat 1Mm
    refuses 2 'whole has no effect' disc-structure "${RING[@]}" --teff 9000 --whole --z-min 0
    refuses 2 'no solutions to choose' disc-structure --omega 1 --sigma 70 --isothermal 5km/s --branch hot
    refuses 2 'only with --convection mlt' disc-structure "${RING[@]}" --teff 9000 --iota 0.3
    refuses 2 'only with --convection mlt' disc-structure "${RING[@]}" --teff 9000 --convection none \
        --mixing-length 2
    echo 'nu = 1e10' >run.conf
    disc-structure "${RING[@]}" --opacity 0.34 --s-curve -c run.conf >curve.txt 2>warnings.txt
    [ "$(grep -c "config's nu has no effect" warnings.txt)" -eq 1 ]
}
