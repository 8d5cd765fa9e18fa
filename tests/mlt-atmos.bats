load helpers

HOT_STAR=(--teff 69000 --g 2.7e4 --opacity electron-scattering)

# worst EXPRESSION FILE: the greatest size of an awk expression over the rows.
worst() {
    rows "{ e = abs($1); if (e > most) most = e } END { print most + 0 }" "$2"
}

# The greatest error in dp/dz = -rho (g - kappa F_rad / c), as a part of rho g.
imbalance() {
    rows "{ weight = v(\"rho\") * ($1 - v(\"kappa\") * v(\"F_rad\") / 2.99792458e10)
            if (n++) {
                e = abs((v(\"p\") - p) / (v(\"z\") - z) + (weight + last) / 2) / (v(\"rho\") * $1)
                if (e > most) most = e
            }
            p = v(\"p\"); z = v(\"z\"); last = weight } END { print most }" "$2"
}

power_law() {
    printf 'kappa0 = 1e4\nrho0 = 1e-5\nT0 = 13000\na = %s\nb = %s\n' "$1" "$2" >law.conf
}

@test "constant opacity gives the grey atmosphere, held up in part by radiation" {
    mlt-atmos "${HOT_STAR[@]}" >star.txt
    holds "$(worst 'v("T")^4 / (0.75 * 69000^4 * (v("tau") + 2/3)) - 1' star.txt) < 1e-5"
    g_eff='(2.7e4 - 0.34 * 5.670374419e-5 * 69000^4 / 2.99792458e10)'
    holds "$(worst "0.34 * v(\"p\") / v(\"tau\") / $g_eff - 1" star.txt) < 1e-5"
    close "$(key flux star.txt)" '5.670374419e-5 * 69000^4' 1e-12
    [ "$(key radiation-pressure star.txt)" = true ]
}

@test "a uniform grid has its ends on the walls, and tau = 1 at z = 0" {
    mlt-atmos "${HOT_STAR[@]}" --z-min -24Mm --z-max 36Mm --nz 61 >star.txt
    holds "$(worst 'v("z") - (-24e8 + 1e8 * n++)' star.txt) < 1e-3"
    close "$(rows 'v("z") == 0 { print v("tau") }' star.txt)" 1 1e-9
    [ "$(mlt-atmos "${HOT_STAR[@]}" --z-max 200Mm | col z | wc -l)" -eq 256 ]
}

@test "power-law opacities tend to the polytropes of the paper's table 5" {
    for case in '1 0 0.4 0.6' '0 0 0.25 0.75' '1 -3.5 0.235294 0.764706'; do
        read -r a b nabla ratio <<<"$case"
        power_law "$a" "$b"
        mlt-atmos --teff 10000 --g 2.7e4 --opacity ./law.conf --convection none \
            --no-radiation-pressure >star.txt
        close "$(rows '!n++ { print v("nabla") }' star.txt)" "$nabla" 1e-4
        close "$(rows '!n++ { print v("Hp") / v("Hrho") }' star.txt)" "$ratio" 1e-4
    done
}

@test "convection zones obey the mixing-length equation" {
    mlt-atmos --teff 7000 --g 2.7e4 --iota 0.03 --xi 1.2 >star.txt
    rows 'v("convective") {
              c_s = sqrt(5/3 * v("p") / v("rho")); cp = 2.5 * 8.314462618e7 / 0.6
              chi = 16 * 5.670374419e-5 * v("T")^3 / (3 * v("kappa") * v("rho")^2 * cp)
              carried = 0.03 * c_s^3 / (chi * v("g_eff")) * (v("nabla") - 0.4)^1.2
              if (abs((v("nabla") + carried) / v("nabla_rad") - 1) > 1e-6) bad++
              n++
          } END { exit bad || n < 50 }' star.txt
}

@test "adiabatic convection keeps the entropy of ionising gas" {
    mlt-atmos --teff 5000 --g 2.7e4 --physics paper --eos saha --convection adiabatic --p-bottom 1e12 >star.txt
    rows 'v("convective") { if (!n++) s = v("s"); if (abs(v("s") / s - 1) > 1e-4) bad++ }
          END { exit bad || n < 50 }' star.txt
    holds "$(col nabla_ad star.txt | sort -g | sed -n 1p) < 0.2"
}

@test "only the radiative part of the flux pushes the gas" {
    mlt-atmos --teff 7000 --g 2.7e4 --eos saha --c-light 3e10 --nz 4000 >star.txt
    holds "$(imbalance 2.7e4 star.txt) < 1e-3"
    holds "$(rows '!n++ { print v("F_rad") / v("F_conv") }' star.txt) < 0.1"
}

@test "a boost is a greater opacity, below its depth" {
    mlt-atmos --teff 30000 --g 1e5 --opacity 0.34 --opacity-boost 3 --nz 32 >boosted.txt
    mlt-atmos --teff 30000 --g 1e5 --opacity 1.02 --nz 32 >plain.txt
    close "$(col T boosted.txt | sed -n 1p)" "$(col T plain.txt | sed -n 1p)" 1e-5
    mlt-atmos --teff 30000 --g 1e5 --opacity 0.34 --opacity-boost 3 --boost-tau 5 \
        --convection none >deep.txt
    holds "$(worst '(v("tau") < 5) * (v("kappa") - 0.34)' deep.txt) < 1e-12"
    holds "$(worst '(v("tau") > 45) * (v("kappa") - 1.02)' deep.txt) < 1e-12"
    holds "$(worst 'v("T")^4 / (0.75 * 30000^4 * (v("tau") + 2/3)) - 1' deep.txt) < 1e-4"
}

@test "lists give every combination, each as it would be alone" {
    mlt-atmos --teff 5000:7000:1000 --logg 4,5 >grid.txt
    [ "$(key teff grid.txt | xargs)" = '5000 6000 7000 5000 6000 7000' ]
    [ "$(key g grid.txt | xargs)" = '10000 10000 10000 100000 100000 100000' ]
    mlt-atmos --teff 7000 --g 1e5 | grep -v '^#' >alone.txt
    grep -v '^#' grid.txt | tail -n "$(wc -l <alone.txt)" | cmp - alone.txt
}

@test "the Eddington limit is where kappa F / c = g" {
    # 0.34 sigma 69000^4 / c = 14577 cm/s2
    mlt-atmos --teff 69000 --g 14600 --opacity 0.34 --p-bottom 1e6 >star.txt
    refuses 1 'Eddington limit.* at p = ' mlt-atmos --teff 69000 --g 14550 --opacity 0.34
    mlt-atmos --teff 69000 --g 14550 --opacity 0.34 --no-radiation-pressure >star.txt
    refuses 1 'Eddington limit' mlt-atmos --teff 7000 --g 2.7e4 --convection none --c-light 3e7
}

@test "a sweep leaves out stars above the Eddington limit, and says so" {
    mlt-atmos --teff 90000,10000,95000 --g 2.7e4 >grid.txt 2>warnings.txt
    [ "$(key teff grid.txt)" = 10000 ]
    [ "$(grep -c 'left out teff = 9.*Eddington' warnings.txt)" -eq 2 ]
    refuses 1 Eddington mlt-atmos --teff 10000,90000 --g 2.7e4 --strict
    run -1 mlt-atmos --teff 90000,95000 --g 2.7e4
}

@test "requests that fix no star are refused" {
    refuses 2 'give --teff' mlt-atmos --g 1e4
    refuses 2 'one of --g and --logg' mlt-atmos --teff 5000 --g 1e4 --logg 4
    refuses 2 'logarithm' mlt-atmos --teff 5000 --logg 27000
    refuses 2 'teff' mlt-atmos --teff -5000 --g 1e4
    refuses 2 'p-top' mlt-atmos "${HOT_STAR[@]}" --p-top 1e5 --p-bottom 1e3
    refuses 2 'z-min below' mlt-atmos "${HOT_STAR[@]}" --z-min 1Mm --z-max -1Mm
    refuses 2 'kappa column' mlt-atmos --teff 5000 --g 1e4 --opacity column
    refuses 1 'lower --p-top' mlt-atmos "${HOT_STAR[@]}" --p-top 1e8
    refuses 1 'raise --p-bottom' mlt-atmos "${HOT_STAR[@]}" --p-bottom 10
    refuses 1 'lower --z-max' mlt-atmos "${HOT_STAR[@]}" --z-max 100Rsun
    refuses 1 'under the bottom' mlt-atmos "${HOT_STAR[@]}" --z-min -90Mm --p-bottom 1e5
    refuses 1 'too large' mlt-atmos "${HOT_STAR[@]}" --nz 100000000000
}

@test "an envelope with no bottom named ends with its opacity table" {
    awk 'BEGIN { print "T rho kappa"; for (r = -16; r <= -5; r++) for (t = 3; t <= 6; t++) print 10^t, 10^r, 1 }' >table.txt
    star=(mlt-atmos --teff 8000 --logg 4 --opacity table.txt)
    "${star[@]}" >star.txt
    close "$(col rho star.txt | sort -g | tail -n 1)" 0.9e-5 0.12
    refuses 1 'too deep for the opacity' "${star[@]}" --p-bottom 1e12
}
