# rh-spectrum: exact cases, what it measures, and its refusals.
load helpers
load exact/lines

setup_file() {
    export SUN=$BATS_FILE_TMPDIR/sun.txt
    mlt-atmos --teff 5777 --logg 4.44 >"$SUN"
}

# iron ROW...: a list, from rows of a wavelength in air and log gf.
iron() {
    echo air species chi loggf
    printf '%s\n' "$@" | awk '{ print $1, 26.0, 2.223, $2 }'
}

@test "profiles are those of Milne and Eddington, with natural or collisional damping" {
    holds "$(milne_eddington 1 0.01 --cos 1,0.2) < 0.005"
    holds "$(milne_eddington 100 0.5 --integrate) < 0.005"
    holds "$(collisions) < 0.005"
}

@test "the curve of growth holds both ways" {
    for eta in 1e-4 30 1e5; do
        close "$(computed_width $eta 0.01)" "$(exact_width $eta 0.01)" 0.003
    done
    magnesium 1 0.01 >line.txt
    close "$(slab | synthesise --cos 1 --ew "$(exact_width 100 0.01)" | col abundance)" 6 1e-3
}

@test "an upflow shifts a line to the blue, and all its bisector" {
    magnesium 5 0.01 >line.txt
    slab 3 1 4 >moving.txt
    close "$(synthesise --summary --cos 0.6 --azimuth 0 moving.txt | col shift)" -5e5 1e-3
    close "$(synthesise --summary --cos 0.6 --azimuth 180 moving.txt | col shift)" 1.4e5 1e-3
    close "$(synthesise --summary --cos 0.6 moving.txt | col shift)" -1.8e5 1e-3
    synthesise --bisector moving.txt | rows '{ n++; bad += abs(v("shift") + 3e5) > 500 } END { exit bad || n != 39 }'
}

@test "a flow that is sheared along or across the rays gives the exact profile" {
    holds "$(flow_error '5 * tau - 4' 1 0.5) < 0.005"
    holds "$(flow_error '4 * sin(pi * x / 2)' 24 0.5) < 0.005"
}

@test "the mean is over the snapshots of the span, and threads do not change it" {
    magnesium 0.01 0.01 >line.txt
    { echo '# time = 0' && slab -9; } >0.txt
    { echo '# time = 1' && slab '1 + sin(pi * x / 2)' 48; } >1.txt
    { echo '# time = 2' && slab -1; } >2.txt
    OMP_NUM_THREADS=1 synthesise --summary --from 1 --to 1 [012].txt >one.out
    OMP_NUM_THREADS=2 synthesise --summary --from 1 --to 1 [012].txt | cmp - one.out
    close "$(col shift one.out)" -1e5 1e-3
    close "$(synthesise --summary --from 1 --to 1 --thin 4 1.txt | col fwhm)" "$(col fwhm one.out)" 1e-3
    { echo '# time = 1' && slab 3; } >1.txt
    close "$(synthesise --summary --from 1 [012].txt | col shift)" -1e5 1e-3
    [ "$(synthesise --summary --each [012].txt | col shift | wc -l)" -eq 3 ]
}

@test "rotation, macroturbulence and the instrument broaden a line and keep its area" {
    magnesium 0.001 1e-4 >line.txt
    slab >slab.txt
    synthesise --summary --vsini 100km/s slab.txt >spun.txt
    close "$(col fwhm spun.txt)" "sqrt(2) * 100 / 299792.458 * 5e-5" 0.003
    close "$(col ew spun.txt)" "2 / 3 * $(exact_width 0.001 1e-4)" 0.003
    # Gaussians add in squares, and the line's own has b^2 = 7.4208 (km/s)^2.
    synthesise --summary --vmacro 4km/s --resolution 5e4 slab.txt >blurred.txt
    close "$(col fwhm blurred.txt)" "5e-5 * sqrt(4 * log(2) * 23.4208 / 299792.458^2 + 4e-10)" 0.002
    close "$(synthesise --vmacro 4km/s --resolution 5e4 --wavelength 500nm slab.txt | col I_rel) - 1" \
        "$(col core blurred.txt) - 1" 0.002
}

@test "a blend adds opacities, and lines with a dip between them get a row each" {
    iron '6173.334 -2.88' >one.txt
    iron '6173.334 -3.18103' '6173.334 -3.18103' >halves.txt
    iron '6175 -2.88' '6173.334 -2.88' '6173.40 -3.5' >three.txt
    rh-spectrum --summary --lines one.txt "$SUN" >one.out
    close "$(rh-spectrum --summary --lines halves.txt "$SUN" | col ew)" "$(col ew one.out)" 1e-3
    rh-spectrum --summary --lines three.txt "$SUN" >three.out 2>said
    grep -q 'stronger neighbour.*Fe I 6173.400 A in air$' said
    holds "$(col shift three.out | head -n 1) > 5e4"
    close "$(col ew three.out | tail -n +2)" "$(col ew one.out)" 0.01
}

@test "air and vacuum differ by the index of refraction, in lists, options and tables" {
    # NIST has Na D2 at 5889.95095 A in air and 5891.58326 A in vacuum.
    printf 'air species chi loggf\n5889.95095 11.0 0 -3\n' >air.txt
    printf 'vacuum species chi loggf\n5891.58326 11.0 0 -3\n' >vacuum.txt
    printf 'Na\n  5889.951      11.0     0.000    -3.000\n' >moog.txt
    rh-spectrum --summary --lines air.txt "$SUN" >summary.txt
    close "$(col wavelength summary.txt)" 5891.58326e-8 1e-7
    close "$(col air summary.txt)" 5889.95095e-8 1e-9
    for list in air.txt vacuum.txt moog.txt; do
        for at in --air=5889.95095A --wavelength=5891.58326A; do
            close "$(rh-spectrum --lines $list $at "$SUN" | col I_rel)" "$(col core summary.txt)" 1e-3
        done
    done
}

@test "the continuum is rh-image's, also where the gas scatters" {
    printf 'air species chi loggf\n4481.13 12.1 8.864 0.74\n' >line.txt
    mlt-atmos --teff 20000 --logg 3 --scattering 1 >hot.txt
    for star in "$SUN" hot.txt; do
        rh-spectrum --lines line.txt --wavelength 448.25nm --cos 0.5 "$star" >line.out
        close "$(col I line.out) / $(col I_rel line.out)" \
            "$(rh-image --summary --wavelength 448.25nm --cos 0.5 --spectrum continuum "$star" | col I)" 1e-6
        holds "$(col I_rel line.out) < 0.99"
    done
}

@test "observed widths, from an option, a table or a MOOG list, give back the abundance" {
    iron '6173.334 -2.88' >line.txt
    ew=$(rh-spectrum --lines line.txt --summary --integrate --abundance fe=6.9 "$SUN" | rows '{ printf "%.3f", 1e11 * v("ew") }')
    sed "1s/\$/ flux_ew/; 2s/\$/ $ew/" line.txt >table.txt
    printf 'A blend\n%10s%10s%10s%10s%20s%10s\n%10s%10s%10s%10s\n' \
        6173.334 26.0 2.223 -3.18103 '' "$ew" -6173.334 26.0 2.223 -3.18103 >moog.txt
    for how in "line.txt --ew ${ew}mA" "table.txt --find-abundance" "moog.txt --find-abundance"; do
        # shellcheck disable=SC2086
        close "$(rh-spectrum --lines $how "$SUN" | col abundance)" 6.9 3e-4
    done
    refuses 2 "flux_ew is the width in the whole star's light" rh-spectrum --lines table.txt --find-abundance --cos 1 "$SUN"
    refuses 1 'no abundance .* Fe I 6173.334' rh-spectrum --lines line.txt --ew 99A "$SUN"
}

@test "a box that repeats the 1-D model has no correction" {
    iron '6173.334 -2.88' >line.txt
    mlt-atmos --teff 6000 --logg 4 --feh -1 >star.txt
    { grep '^# .* = ' star.txt && rows 'BEGIN { OFMT = "%.17g"; print "x z rho T" }
        { print 0, v("z"), v("rho"), v("T"); print 1e7, v("z"), v("rho"), v("T") }' star.txt; } >box.txt
    rh-spectrum --lines line.txt --ew 20mA --vturb 0 box.txt >found.txt
    holds "abs($(col correction found.txt)) < 0.002"
    close "$(col abundance_1d found.txt)" "$(rh-spectrum --lines line.txt --ew 20mA --vturb 0 star.txt | col abundance)" 1e-5
}

@test "an unknown species, and a line that forms above the top, get one line that names it" {
    printf 'air species chi loggf\n6173.334 26.0 2.223 -2.88\n6562.8 1.0 10.2 0.7\n6000 26.4 1 -1\n' >mixed.txt
    rh-spectrum --summary --lines mixed.txt "$SUN" 2>said | col species | grep -qx 26
    [ "$(wc -l <said)" -eq 1 ]
    grep -q 'leaving out the lines of H I, Fe V, since' said
    printf 'air species chi loggf\n4238.19 43.0 0 -0.39\n' >technetium.txt
    refuses 1 'the lines of Tc I, since' rh-spectrum --lines technetium.txt "$SUN"
    holds "$(rh-spectrum --lines technetium.txt --abundance Tc=1 --summary "$SUN" | col ew) > 0"
    printf 'air species chi loggf\n6173.334 26.0 2.223 -2.88\n3933.66 20.1 0 0.13\n' >strong.txt
    mlt-atmos --teff 5777 --logg 4.44 --p-top 100 | rh-spectrum --summary --lines strong.txt >/dev/null 2>said
    [ "$(wc -l <said)" -eq 1 ]
    grep -q 'forms above the top.*: Ca II 3933.660 A in air$' said
}

@test "wrong requests are refused" {
    refuses 2 'different tables' rh-spectrum --summary --bisector "$SUN"
    refuses 2 'give one' rh-spectrum --air 6173A --wavelength 6175A "$SUN"
    refuses 2 'give its unit' rh-spectrum --air 6173 "$SUN"
    refuses 2 'give its unit' rh-spectrum --ew 68.7 "$SUN"
    refuses 2 'give its unit, as in 2km/s' rh-spectrum --vsini 2 "$SUN"
    refuses 2 'cos.* no effect' rh-spectrum --vsini 2km/s --cos 0.5 "$SUN"
    refuses 2 "'Xx=7' is not an element" rh-spectrum --abundance Fe=7,Xx=7 "$SUN"
    refuses 2 'makes 4 and not 1' rh-spectrum --ew 50mA "$SUN"
    refuses 1 'no line has an observed' rh-spectrum --find-abundance "$SUN"
    refuses 1 'no line lies near' rh-spectrum --air 4000A "$SUN"
    refuses 1 'no line to measure' rh-spectrum --air 6170A,6171A --summary "$SUN"
}

@test "rh-plot draws each of its tables" {
    rh-spectrum --cos 1,0.5 "$SUN" | rh-plot --script | grep -q '6173.33 A (air), cos = 0.5'
    rh-spectrum --air 6148A:6175A:20mA "$SUN" | rh-plot --script | grep -q 'wavelength in air'
    rh-spectrum --bisector "$SUN" | rh-plot --script | grep -q 'Fe II 6149.25 A (air)'
    rh-spectrum --summary "$SUN" | rh-plot | grep -q 'equivalent width \[mA\]'
    rh-spectrum --ew 66mA,0,36mA,69mA "$SUN" | rh-plot | grep -q 'Fe II'
}
