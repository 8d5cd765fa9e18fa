# Static models in which radiation has heat capacity, bears a stress, or falls on a disc.
load helpers

BINARY=(--mass 10Msun --radius 1e8 --alpha 0.1)
GREY=(--physics realistic --mu 0.6 --opacity 0.34)

@test "an O star's iron zone convects, on the adiabat of gas and radiation" {
    mlt-atmos --teff 40000 --logg 3.7 >star.txt
    # Chandrasekhar's adiabatic gradient of a fully ionised gas.
    rows 'v("T") > 1.3e5 && v("T") < 2e5 { n++; still += !v("convective")
              beta = v("p") / (v("p") + 7.5657e-15 / 3 * v("T")^4)
              off += abs(v("nabla_ad") * (32 - 24 * beta - 3 * beta^2) / (8 - 6 * beta) - 1) > 1e-3
              strong += v("F_conv") > 0.1 * v("F_rad") }
          END { exit still || off || !strong || n < 10 }' star.txt
    mlt-atmos --teff 40000 --logg 3.7 --no-radiation-energy |
        rows 'v("T") > 1.3e5 && abs(v("nabla_ad") - 0.4) > 0.005 { exit 1 }'
}

@test "gas and radiation bear an envelope's weight where the gas pressure falls inward" {
    mlt-atmos --teff 40000 --logg 3.7 --mixing-length 0.5 --nz 4000 --z-min -1500Mm --z-max -300Mm >star.txt
    rows 'v("g_eff") < 0 { inverted++ }
          { total = v("p") + 7.5657e-15 / 3 * v("T")^4 }
          n++ { weight += 10^3.7 * (v("rho") + rho) / 2 * (v("z") - z) }
          n == 1 { deepest = total }
          { rho = v("rho"); z = v("z") }
          END { exit !inverted || abs((deepest - total) / weight - 1) > 2e-3 }' star.txt
}

@test "alpha multiplies the total pressure, unless the gas's is asked for" {
    for case in total:1 gas:0; do
        disc-structure "${BINARY[@]}" "${GREY[@]}" --mdot 5e18 --alpha-pressure "${case%:*}" --nz 2000 >disc.txt
        stress=$(rows "{ p = v(\"p\") + ${case#*:} * 7.5657e-15 / 3 * v(\"T\")^4 * (v(\"tau\") > 0.1)
                         if (n++) sum += (p + last) / 2 * (v(\"z\") - z); last = p; z = v(\"z\") }
                       END { print sum }" disc.txt)
        close "1.5 * 0.1 * $(key omega disc.txt) * $stress" "5.670374e-5 * $(key teff disc.txt)^4" 0.005
        key branch disc.txt >>branches.txt
    done
    [ "$(xargs <branches.txt)" = 'unstable hot' ]
    [ "$(disc-structure "${BINARY[@]}" "${GREY[@]}" --mdot 1e17 | key alpha-pressure)" = total ]
}

@test "a ring of an active nucleus is held up by radiation" {
    disc-structure --mass 7.16e6Msun --radius 1.64e13 --alpha 0.13 --mdot 3e23 >ring.txt
    [ "$(key branch ring.txt)" = unstable ]
    rows '!n++ { p = v("p") + 7.5657e-15 / 3 * v("T")^4 }
          n > 1 { weight += (v("rho") * v("z") + last) / 2 * (v("z") - z) }
          { last = v("rho") * v("z"); z = v("z") }
          END { exit abs(weight * '"$(key omega ring.txt)"'^2 / p - 1) > 0.005 }' ring.txt
}

@test "a lit grey disc has T^4 = T_irr^4 + (3/4) Teff^4 (tau + q) over its heated layer" {
    disc-structure "${GREY[@]}" --convection none --omega 0.012 --sigma 7000 --teff 9000 --z-heat 0.5Mm \
        --irradiation 12000 >disc.txt
    for hopf in "0.01 0.5882" "0.1 0.6279" "1 0.6985" "10 0.7104"; do
        read -r tau q <<<"$hopf"
        t4=$(rows "v(\"tau\") < $tau { print v(\"T\")^4 + (t4 - v(\"T\")^4) * ($tau - v(\"tau\")) / (tau - v(\"tau\")); exit }
                   { t4 = v(\"T\")^4; tau = v(\"tau\") }" disc.txt)
        close "$t4 - 12000^4" "0.75 * 9000^4 * ($tau + $q)" 0.01
    done
}

@test "a dusty protoplanetary ring builds, and its surface has the temperature of its light" {
    disc-structure --mass 1Msun --radius 1.5e14 --alpha 0.01 --mdot 6e17 --irradiation 50 >ring.txt 2>warnings.txt
    [ ! -s warnings.txt ]
    close "$(col T ring.txt | tail -n 1)" "(50^4 + sqrt(3) / 4 * $(key teff ring.txt)^4)^0.25" 0.002
}

@test "an O star's box holds its iron zone over stable gas, stirs it, and starts as the model" {
    mlt-atmos --teff 40000 --logg 3.7 >star.txt
    rh-run --threads 1 --dims 2 --nx 16 --steps 0 star.txt >box.txt 2>warnings.txt
    [ ! -s warnings.txt ]
    [[ $(key bc box.txt) != open* ]]
    read -r bottom top < <(rows 'v("F_conv") > 1e-3 * v("F_rad") { if (!n++) low = v("z"); high = v("z") }
                                 END { print low, high }' star.txt)
    read -r floor t_floor < <(rows '!n++ { print v("z"), v("T") }' box.txt)
    holds "$floor < 1.3 * $bottom"
    close "$t_floor" "$(rows "v(\"z\") > $floor { print v(\"T\"); exit }" star.txt)" 0.03
    fastest=$(rows 'abs(v("uz")) > most { most = abs(v("uz")); z = v("z") } END { print z }' box.txt)
    holds "$bottom < $fastest && $fastest < $top"
    [ "$(rh-run --threads 1 --dims 2 --nx 4 --nz 64 --steps 0 star.txt | col z | uniq | wc -l)" -eq 64 ]
    close "$(rh-run --threads 1 --dims 2 --nx 4 --z-grid uniform --steps 0 star.txt | col z | sed -n 1p)" "$floor" 1e-5
    refuses 1 'need 16 rows or more' rh-run --dims 2 --nx 4 --nz 8 --steps 0 star.txt
}

@test "a zone that a flat box cannot hold is refused, and the advice works" {
    mlt-atmos --teff 45000 --logg 3.7 >star.txt
    refuses 1 'flat box cannot hold.*--z-min' rh-run --dims 2 --nx 4 --steps 0 star.txt
    rh-run --threads 1 --dims 2 --nx 4 --steps 0 --z-min -700Mm star.txt >box.txt
}

@test "an O star's rows are no finer at its static surface than in its zone, and leave it headroom" {
    mlt-atmos --teff 40000 --logg 3.7 >star.txt
    depth=$(rows 'v("F_conv") > 1e-3 * v("F_rad") { if (!n++) low = v("z"); high = v("z") } END { print high - low }' star.txt)
    rh-run --threads 1 --dims 2 --nx 4 --steps 0 star.txt >box.txt
    col z box.txt | uniq | awk -v depth="$depth" 'NR > 1 && $1 - z < depth / 30 { thin++ } { z = $1 }
        END { exit thin || z < 2 * depth }'
    holds "$(rows 'v("z") > '"$depth"' && !n++ { print v("tau") }' box.txt) < 2e-3"
}

@test "gas at the floor of a star's headroom does not rain down" {
    mlt-atmos --teff 40000 --logg 3.7 --bands 1 |
        rh-run --threads 1 --dims 2 --nx 4 --t-end 4000 >box.txt
    # Free fall at g_eff, which is over g / 3, would have reached 67 km/s.
    holds "$(rows 'v("z") > 2e11 && -v("uz") > most { most = -v("uz") } END { print most + 0 }' box.txt) < 1e6"
}

# bats test_tags=long
@test "a supergiant's box is stirred and has headroom, unless it cannot be flat" {
    mlt-atmos --teff 4000 --logg 0.3 >star.txt 2>/dev/null
    rh-run --threads 1 --dims 2 --nx 32 --steps 0 star.txt >box.txt 2>warnings.txt
    run -1 grep 'no column' warnings.txt
    holds "$(col z box.txt | tail -n 1) > 2 * $(col z star.txt | tail -n 1)"
    holds "$(col uz box.txt | sort -g | tail -n 1) > 1e5"
    mlt-atmos --teff 3500 --logg -0.3 >star.txt 2>/dev/null
    refuses 1 'flat box cannot hold its convection.*--z-min' rh-run --dims 2 --nx 4 --steps 0 star.txt
    rh-run --threads 1 --dims 2 --nx 4 --steps 0 --z-min -100Rsun star.txt >box.txt
}

@test "the thin top of a ring that radiation holds up is run in double precision" {
    disc-structure --mass 5.64Msun --radius 3.33e7 --alpha 0.04 --mdot 1.41e18 |
        rh-run --threads 1 --dims 2 --nx 4 --steps 0 >box.txt
    [ "$(key precision box.txt)" = double ]
}

@test "a ring too cold for the opacity is refused, and light mends it" {
    ring=(disc-structure --mass 1Msun --radius 100AU --alpha 0.01 --mdot 6e16)
    refuses 1 'midplane has .* --irradiation 20' "${ring[@]}"
    close "$("${ring[@]}" --irradiation 20 | col T | tail -n 1)" 20 0.01
}
