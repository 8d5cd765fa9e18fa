# The grid that rh-run gives a model, and its hydrostatic balance.
load helpers

@test "a deep envelope gets a surface box, and is told so" {
    mlt-atmos --physics paper --teff 20000 --g 2.7e4 | rh-run --scheme centred --steps 0 >box.txt 2>said.txt
    grep -q 'surface box from z = .* to ' said.txt
    grep -q 'uniform grid of [0-9]* points' said.txt
    run ! grep -q balance said.txt
    holds "$(col tau box.txt | sed -n 1p) > 10 && $(col z box.txt | tail -n 1) > 0"
}

@test "regridding an envelope gives what building it on that grid does" {
    star=(--physics paper --scheme centred --teff 20000 --g 2.7e4)
    grid=(--z-min -5Mm --z-max 5Mm --nz 100)
    mlt-atmos "${star[@]}" | rh-run --steps 0 "${grid[@]}" | col rho >moved.txt
    mlt-atmos "${star[@]}" "${grid[@]}" | col rho | paste - moved.txt |
        awk '($1 / $2 - 1)^2 > 1e-6 { bad++ } END { exit bad || NR != 100 }'
}

@test "a column that is out of balance is measured, and --balance mends it" {
    # Twice the molecular weight leaves the pressure half of the weight to carry.
    mlt-atmos --teff 20000 --g 2.7e4 --opacity 0.34 --no-radiation-pressure --nz 128 >star.txt
    rh-run --scheme centred --mu 1.2 --t-end 20 --radiation off star.txt >fallen.txt 2>said.txt
    grep -q 'net force is 50% of gravity.*--balance' said.txt
    holds "$(col uz fallen.txt | sort -g | sed -n 1p) < -1e5"
    rh-run --scheme centred --mu 1.2 --t-end 20 --radiation off --balance star.txt >held.txt 2>said.txt
    [ ! -s said.txt ]
    rows 'abs(v("uz")) > 100 { bad++ } END { exit bad }' held.txt
    close "$(col T held.txt | sed -n 64p)" "$(col T star.txt | sed -n 64p)" 1e-4
}

@test "a 2-D state becomes 3-D, the same in each row of y" {
    rh-run --nx 8 --noise 1e4 --steps 2 "$REFERENCE/bench-disc.txt" >flat.txt
    rh-run --ny 8 --steps 0 flat.txt >deep.txt
    [ "$(key dy deep.txt)" = "$(key dx flat.txt)" ]
    rows 'v("y") > 5 * '"$(key dx flat.txt)"' && v("y") < 6 * '"$(key dx flat.txt)"' {
              print v("ux") }' deep.txt | cmp - <(rows '{ print v("ux") }' flat.txt)
}

@test "whole stars get a surface box that can be stepped" {
    need_data
    for star in fgong.l5bi.d.15c gyre_bcep.mesa mesa_1msun.profile mesa_40msun_profile7.data; do
        rh-run --scheme centred --steps 500 --balance "$DATA/models/$star" >box.txt 2>said.txt
        grep -q 'surface box' said.txt
    done
}

@test "published atmospheres run as they are, under a dark sky" {
    need_data
    for star in atlas9_ksun.mod marcs_sun.mod; do
        rh-run --t-end 300 "$DATA/models/$star" >box.txt
        [ "$(key ray-bc box.txt)" = S+F:0 ]
    done
}

@test "Model S is out of balance as an ideal gas, but not with ionisation" {
    need_data
    rh-run --scheme centred --steps 0 --eos ideal "$DATA/models/fgong.l5bi.d.15c" >box.txt 2>ideal.txt
    grep -q 'out of hydrostatic balance.*--eos saha' ideal.txt
    rh-run --scheme centred --steps 0 --eos saha "$DATA/models/fgong.l5bi.d.15c" >box.txt 2>saha.txt
    run ! grep -q balance saha.txt
}
