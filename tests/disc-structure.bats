load helpers

PAPER=(--omega 0.012 --sigma 70 --z-heat 1Mm)
RING=(--mass 1Msun --radius 1e10 --alpha 0.1 --opacity stellar)

# integral EXPRESSION FILE: over z, by the trapezoid rule.
integral() {
    rows "{ f = $1; if (n++) sum += (f + last) / 2 * (v(\"z\") - z); last = f; z = v(\"z\") }
          END { printf \"%.10g\", sum }" "$2"
}

# misfit COLUMN FILE FILE: the greatest relative difference.
misfit() {
    paste <(col "$1" "$2") <(col "$1" "$3") |
        awk '{ e = ($1 / $2 - 1)^2; if (e > most) most = e } END { print sqrt(most) }'
}

first() {
    col "$1" "$2" | sed -n 1p
}

@test "the cold and hot discs match the steady states of an independent solver" {
    disc-structure "${PAPER[@]}" --heating 20 --z-max 1Mm --nz 144 --ray-bc S:0 >cold.txt
    holds "$(misfit T cold.txt "$REFERENCE/cold-disc.txt") < 0.01"
    holds "$(misfit rho cold.txt "$REFERENCE/cold-disc.txt") < 0.01"
    # That solver's 144 points barely resolve the hot disc's photosphere.
    disc-structure "${PAPER[@]}" --heating 500 --z-max 4Mm --nz 144 --ray-bc S:0 >hot.txt
    holds "$(misfit T hot.txt "$REFERENCE/hot-disc.txt") < 0.02"
    close "$(first T hot.txt)" 32290 0.002
    close "$(rows 'v("tau") < 1 && !n++ { print v("z") }' hot.txt)" 2.68e8 0.01
}

@test "a disc has the mass and the flux that were asked for" {
    for extent in '--nz 2000' '--z-max 2Mm --nz 2000 --convection mlt --eos saha'; do
        # shellcheck disable=SC2086
        disc-structure "${PAPER[@]}" --heating 100 $extent >disc.txt
        close "2 * $(integral 'v("rho")' disc.txt)" 70 1e-3
        close "$(col F_rad disc.txt | tail -n 1)" 1e10 1e-6
    done
    holds "$(rows 'v("z") > 5e7 && !n++ { print v("F_conv") / v("F_rad") }' disc.txt) > 0.1"
}

@test "a transparent disc radiates its heating on the spot" {
    # Two rays: H = (4/3) kappa rho sigma T^4.
    disc-structure --omega 0.012 --sigma 1e-3 --heating 1 --z-max 1Mm --opacity 0.34 >disc.txt
    close "$(rows '!n++ { print 4/3 * 0.34 * v("rho") * 5.670374419e-5 * v("T")^4 }' disc.txt)" 1 1e-3
}

@test "a whole disc mirrors its upper half, and each gets boundaries that suit it" {
    disc-structure "${PAPER[@]}" --heating 100 --z-max 2Mm --nz 33 >half.txt
    disc-structure "${PAPER[@]}" --heating 100 --z-min -2Mm --z-max 2Mm --nz 65 >whole.txt
    col T whole.txt | tail -n 33 | cmp - <(col T half.txt)
    col T whole.txt | tac | cmp - <(col T whole.txt)
    close "$(first F_rad whole.txt)" -1e10 1e-9
    [ "$(key ray-bc half.txt) $(key ray-bc whole.txt)" = 'mirror:0 0:0' ]
    disc-structure "${PAPER[@]}" --heating 100 --whole >free.txt
    close "$(integral 'v("rho")' free.txt)" 70 2e-3
}

@test "the isothermal start is a Gaussian" {
    disc-structure "${PAPER[@]}" --isothermal 5km/s --heating 20 >disc.txt
    close "$(first T disc.txt)" '0.6 * 25e10 / 8.314462618e7' 1e-6
    rows '{ h = 5e5 / 0.012; rho = 70 / (sqrt(6.283185307) * h) * exp(-(v("z") / h)^2 / 2)
            if (abs(v("rho") / rho - 1) > 1e-5) bad++ } END { exit bad }' disc.txt
    [ "$(key heating disc.txt)" = 20 ]
}

@test "mass, radius and accretion rate give the standard omega and flux" {
    disc-structure --mass 2e33 --radius 1e10 --sigma 70 --mdot 1e15 --z-heat 1Mm >disc.txt
    close "$(key omega disc.txt)" 'sqrt(6.6743e-8 * 2e33 / 1e30)' 1e-9
    close "$(key heating disc.txt) * 1e8" '3e15 * 6.6743e-8 * 2e3 / (8 * 3.14159265359)' 1e-9
}

# bats test_tags=long
@test "an alpha disc emits (3/2) alpha omega times its pressure's integral" {
    disc-structure --omega 0.012 --alpha 0.1 --alpha-pressure gas --mdot 1e17 --nz 2000 >disc.txt
    close "1.5 * 0.1 * 0.012 * $(integral 'v("p")' disc.txt)" '3e17 * 0.012^2 / 25.13274123' 1e-4
    disc-structure --omega 0.012 --alpha 0.1 --alpha-pressure gas --sigma "$(key sigma disc.txt)" >again.txt
    close "$(key mdot again.txt)" 1e17 1e-4
}

@test "thick discs with electron scattering have mdot ~ sigma^(5/3)" {
    disc-structure --omega 1 --alpha 0.1 --opacity 0.34 --sigma 1e5,8e5 | key mdot >rates.txt
    close "$(sed -n 2p rates.txt) / $(sed -n 1p rates.txt)" 32 2e-3
}

@test "the S-curve is unstable just where sigma falls, between two turning points" {
    disc-structure "${RING[@]}" --s-curve >curve.txt
    rows 'n++ && !v("turning") && (v("sigma") < last) != v("unstable") { bad++ }
          { last = v("sigma"); turns += v("turning") } END { exit bad || turns != 2 }' curve.txt
    read -r most least < <(rows 'v("turning") { print v("sigma") }' curve.txt | xargs)
    list=$(awk "BEGIN { print 0.999 * $least \",\" 1.001 * $least \",\" 1.001 * $most }")
    disc-structure "${RING[@]}" --sigma "$list" >discs.txt 2>warnings.txt
    [ "$(key branch discs.txt | xargs)" = 'cold cold unstable hot hot' ]
    [ "$(grep -c '3 solutions.*--branch' warnings.txt)" -eq 1 ]
}

@test "one of several solutions can be chosen, and a missing one is explained" {
    disc-structure "${RING[@]}" --sigma 100 --branch unstable >named.txt 2>warnings.txt
    disc-structure "${RING[@]}" --sigma 100 --solution 2 >numbered.txt 2>>warnings.txt
    [ ! -s warnings.txt ]
    cmp <(col T named.txt) <(col T numbered.txt)
    refuses 1 'no such solution, only 1 cold' disc-structure "${RING[@]}" --sigma 10 --branch hot
}

@test "lists give every combination" {
    disc-structure --omega 0.012 --z-heat 1Mm --sigma 50,70 --heating 20,500 >discs.txt
    [ "$(key sigma discs.txt | xargs), $(key heating discs.txt | xargs)" = '50 70 50 70, 20 20 500 500' ]
}

@test "a wall under the photosphere is pointed out" {
    disc-structure "${PAPER[@]}" --heating 500 --z-max 1Mm >disc.txt 2>warnings.txt
    grep -q 'opaque gas.*raise --z-max' warnings.txt
}

@test "discs that cannot exist say why" {
    refuses 1 'cools for ever' disc-structure "${PAPER[@]}" --heating 0
    refuses 1 'lower --z-max' disc-structure "${PAPER[@]}" --heating 20 --z-max 1Rsun
    # Kramers' opacity alone: hotter gas radiates less, so thin heated gas runs away.
    printf 'kappa0 = 1e4\nrho0 = 1e-5\nT0 = 13000\na = 1\nb = -3.5\n' >kramers.conf
    refuses 1 'cannot radiate' disc-structure --omega 0.012 --sigma 0.1 --heating 100 \
        --z-max 1Mm --opacity ./kramers.conf
}

@test "requests that fix no disc, or fix it twice, are refused" {
    refuses 2 'either --omega' disc-structure --sigma 70 --heating 20 --mass 1Msun
    refuses 2 'either --omega' disc-structure "${RING[@]}" --omega 1 --sigma 70
    refuses 2 'nothing heats' disc-structure "${PAPER[@]}"
    refuses 2 'give --sigma' disc-structure --omega 1 --heating 20 --z-heat 1Mm
    refuses 2 'z-heat or --z-max' disc-structure --omega 1 --sigma 70 --heating 20
    refuses 2 'only one of' disc-structure "${PAPER[@]}" --heating 20 --mdot 1e15
    refuses 2 'only one of' disc-structure "${RING[@]}" --sigma 70 --mdot 1e15
    refuses 2 'give --alpha' disc-structure "${PAPER[@]}" --heating 20 --s-curve
    refuses 2 'midplane' disc-structure "${PAPER[@]}" --heating 20 --z-max -1Mm
}

@test "a hot isothermal start keeps its safeguards through --print-config" {
    disc-structure --sigma 70 --heating 500 --z-heat 1Mm --omega 0.012 --isothermal 30km/s \
        --z-min 0 --z-max 4Mm --print-config >disc.conf
    disc-structure -c disc.conf >start.txt
    [ "$(key upwind start.txt)" = true ]
    close "$(key t-floor start.txt)" "0.6 * (5e10 / 5.670374419e-5)^0.25" 1e-3
}
