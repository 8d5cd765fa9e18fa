# rh-opacity, against limits that are known exactly.
load helpers

@test "hot thin hydrogen has Thomson's opacity, and one electron for each atom" {
    rh-opacity --hydrogen 1 --metals 0 --temperature 2e5 --rho 1e-12 >hot
    close "$(col n_e hot)" "1e-12 / 1.6738e-24" 1e-3
    close "$(col kappa_scattering hot)" "6.6525e-25 / 1.6738e-24" 0.01
    close "$(col kappa hot)" "6.6525e-25 / 1.6738e-24" 0.01
    close "$(col p hot)" "2 * 1e-12 / 1.6738e-24 * 1.380649e-16 * 2e5" 1e-3
}

@test "each way to give the points names the same gas" {
    gas=(rh-opacity --opacity 2 --mu 1)
    "${gas[@]}" --logt 4,5 --logr -3,-2 >grid
    [ "$(head -n 1 grid)" = "# T rho p kappa" ]
    [ "$(rows '{ printf "%g %g %g,", v("T"), v("rho"), v("kappa") }' grid)" = \
        "10000 1e-09 2,100000 1e-06 2,10000 1e-08 2,100000 1e-05 2," ]
    [ "$("${gas[@]}" --pairs --temperature 10kK,1e5 --logrho -9,-5 | rows '{ printf "%g,", v("rho") }')" = "1e-09,1e-05," ]
    close "$("${gas[@]}" --temperature 1e4 --pressure 831.4462618 | col rho)" 1e-9 1e-9
    close "$(rh-opacity --logt 3.5 --logp 5 | col p)" 1e5 1e-6
}

@test "the means are those of the spectrum" {
    rh-opacity --temperature 7000 --rho 1e-7 --intervals --quantiles >spectrum
    rh-opacity --temperature 7000 --rho 1e-7 >means
    rows 'BEGIN { n = split("'"$(key quantile-weights spectrum)"'", weight, ",") }
          { u = 1.438776877 / 7000 / v("wavelength"); if (u > 60) next
            b = u ^ 4 / (exp(u) - 1) * log(v("wavelength_max") / v("wavelength_min")); db = b * u / (1 - exp(-u))
            planck += b * (v("absorption") + v("lines")); bs += b; dbs += db
            for (q = 1; q <= n; q++) clear += db * weight[q] / (v("absorption") + v("scattering") + v("lines_" q)) }
          END { print dbs / clear, planck / bs }' spectrum >summed
    read -r rosseland planck <summed
    close "$(col kappa means)" "$rosseland" 0.01
    close "$(col kappa_planck means)" "$planck" 0.01
}

@test "the continuum is that at the wavelength itself" {
    # Just above Lyman's edge the cross section is 6.30e-18 cm2, and falls as the 8/3 power.
    rh-opacity --hydrogen 1 --metals 0 --temperature 5000 --rho 1e-10 --wavelength 91nm,90nm | col absorption >edge
    close "$(head -n 1 edge)" "6.30e-18 / 1.6738e-24" 0.015
    close "$(tail -n 1 edge)" "$(head -n 1 edge) * (90 / 91) ^ (8 / 3)" 0.003
}

@test "a state's rows get the opacity that the state has" {
    mlt-atmos --teff 5777 --logg 4.44 --metals 0.002 >star
    rh-opacity star >listed
    paste <(col kappa star | sort -g) <(col kappa listed | sort -g) |
        awk '$1 / $2 > 1.000001 || $1 / $2 < 0.999999 { exit 1 }'
    rh-opacity "$REFERENCE/transfer-3d.txt" | sed -n 1p | grep -x '# x y z T rho p kappa'
}

@test "rh-plot draws the means and the spectra" {
    command -v gnuplot >/dev/null || skip "no gnuplot"
    rh-opacity --logt 4:5:0.25 --logr -3,-2 | rh-plot -o means.svg
    grep -q 'Planck mean' means.svg
    grep -q 'logR = -2' means.svg
    rh-opacity --temperature 6000 --logp 5 --intervals | rh-plot -o spectrum.svg
    grep -q 'mean of the lines' spectrum.svg
}

@test "what cannot be listed is refused in one line" {
    refuses 2 'give --temperature or --logt, and one of' rh-opacity --logt 4
    refuses 2 'say the same thing' rh-opacity --logt 4 --rho 1 --logr -3
    refuses 2 'it is a logarithm' rh-opacity --logt 5777 --rho 1
    refuses 2 'lists of one length' rh-opacity --pairs --logt 4,5 --rho 1
    refuses 2 'takes the place of a state' rh-opacity --logt 4 --rho 1 "$REFERENCE/hot-star.txt"
    refuses 2 'has no spectrum' rh-opacity --logt 4 --rho 1 --opacity 1 --intervals
    refuses 2 'with its unit' rh-opacity --logt 4 --rho 1 --wavelength 500
    refuses 2 'quantiles has no effect' rh-opacity --logt 4 --rho 1 --quantiles
    refuses 2 'rays has no effect' rh-opacity --logt 4 --rho 1 --rays 2
    refuses 1 'T = 1 K .* outside' rh-opacity --logt 4,0 --rho 1e-9
}

# Grains much smaller than the wavelength have a Rosseland mean that goes as T^2 (Bell & Lin 1994).
@test "ice rules cold gas at any density of a disc" {
    rh-opacity --temperature 10,20,40 --rho 1e-14,1e-9,1e-7 |
        rows 'abs(log(v("kappa") / (2e-4 * v("T")^2))) > 0.5 { bad++ } { n++ } END { exit bad || n != 9 }'
}
