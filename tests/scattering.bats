# Coherent scattering in static models, images and the audit.
load helpers

SIGMA=5.670374419e-5
PI=3.14159265358979

# isothermal NX NY: 6000 K and kappa = 1, from tau = 1000 up to 1e-5.
isothermal() {
    printf '# opacity = 1\n# mu = 0.6\n# g = 1e4\n'
    awk -v nx="$1" -v ny="$2" 'BEGIN { OFMT = "%.17g"; print "x y z rho T"
        for (k = 0; k < 100; k++) for (j = 0; j < ny; j++) for (i = 0; i < nx; i++) {
            z = 1e7 * log(1e8) * (k / 99 - 0.375); print i * 1e7, j * 1e7, z, exp(-z / 1e7) / 1e7, 6000 } }'
}

# Chandrasekhar (1960, table XI) gives H(1) = 1.8501 and H(0.5) = 1.5560 for an albedo of 0.9.
@test "isothermal gas that scatters has I = sqrt(epsilon) H(cos) B, in 1-D to 3-D" {
    local thermal="sqrt(0.1) * $SIGMA / $PI * 6000^4" grid
    for grid in '1 1' '6 1' '1 6' '6 6'; do
        # shellcheck disable=SC2086
        isothermal $grid | rh-image --scattering 0.9 --summary --cos 1,0.5 | col I >limb
        close "$(head -n 1 limb)" "1.8501 * $thermal" 0.01
        close "$(tail -n 1 limb)" "1.5560 * $thermal" 0.01
    done
}

@test "grey radiative equilibrium has J = B, and so does not depend on scattering" {
    local star=(--teff 20000 --logg 4 --opacity 1 --physics realistic)
    mlt-atmos "${star[@]}" --scattering 0.999 >scatters
    mlt-atmos "${star[@]}" >absorbs
    close "$(col T scatters | tail -n 1)" "20000 * (sqrt(3) / 4) ^ 0.25" 0.002
    close "$(rh-image --integrate scatters | col F)" "$(rh-image --integrate absorbs | col F)" 0.005
}

@test "a B star's light sums to its flux, in bands and over wavelength" {
    mlt-atmos --teff 20000 --logg 2.6 >star
    close "$(rh-image --integrate star | col F)" "$SIGMA * 20000 ^ 4" 0.01
    close "$(rh-image --integrate --wavelength 40nm:8um:x1.05 star |
        rows '{ sum += v("F") * v("wavelength") * log(1.05) } END { print sum }')" \
        "$SIGMA * 20000 ^ 4" 0.03
}

# The static solver and the run share no code for scattering in bands.
@test "a B supergiant scatters in its bands, and a run holds it as it is" {
    mlt-atmos --teff 20000 --logg 2.6 >star
    holds "$(col T star | tail -n 1) < 0.95 * $(mlt-atmos --teff 20000 --logg 2.6 --scattering 0 | col T | tail -n 1)"
    rh-run --steps 0 star >start
    rh-run --steps 20 start >end
    close "$(col T end | tail -n 1)" "$(col T start | tail -n 1)" 1e-4
    rh-run --dims 2 --nx 4 --noise 1cm/s --steps 3 start >box
    close "$(col T box | tail -n 1)" "$(col T start | tail -n 1)" 0.01
}

# Uniform gas with mu = 1 and kappa = 1, which cools far faster than sound crosses a cell. Its rate is
# that of audit-means.bats, with kappa_P = epsilon kappa.
@test "thin gas cools at epsilon times the grey rate, and thick gas as before" {
    local grey="16 * $SIGMA * 1e5 ^ 3 / (1.5 * 8.314463e7)" depth limit
    for depth in 0.01 3 100; do
        printf '# %s\n' 'mu = 1' 'g = 0' 'opacity = 1' 'scattering = 0.9' 'bc = p' 'angles = 1' \
            'radiation-pressure = false' >gas
        awk "BEGIN { print \"z rho T\"; for (k = 0; k < 16; k++) print k * $depth / 1e-9, 1e-9, 1e5 }" >>gas
        limit="2.5127 * (1 / 0.1 + $depth ^ 2) / ($grey)"
        close "$(dt-audit --summary gas | col dt_sharp)" "$limit" 0.02
        [ "$depth" != 100 ] || close "$(rh-run --find-dt gas | col dt_measured)" "$limit" 0.02
    done
}

@test "a run's image in bands has the light of its E_rad" {
    mlt-atmos --teff 20000 --logg 2.6 >star
    rh-run --steps 0 star >start
    close "$(rh-image --integrate start | col F)" "$SIGMA * 20000 ^ 4" 0.02
    [[ $(head -n 1 start) == *" E_rad n_e" ]]
    awk '!/^#/ && NF { $(NF - 1) *= 1.5 } 1' start >brighter
    holds "$(rh-image --integrate brighter | col F) > 1.1 * $SIGMA * 20000 ^ 4"
}
