# rh-image's passbands and its fits of limb darkening.
load helpers

# column T: kappa = 1, from tau = 1e3 up to 1e-6. T is an awk expression of tau.
column() {
    printf '# opacity = 1\n# mu = 0.6\n# g = 1e4\n'
    awk 'BEGIN { OFMT = "%.17g"; print "z rho T"
        for (k = 0; k < 200; k++) {
            z = 1e7 * log(1e9) * (k / 199 - 1 / 3); tau = exp(-z / 1e7); print z, tau / 1e7, '"$1"' } }'
}

# A response that rises from 0 at 400 nm to 1 at 600 nm, and falls to 0 at 900 nm.
triangle() {
    printf 'wavelength_nm response\n400 0\n600 1\n900 0\n'
}

@test "a black body through a passband has the photon-weighted mean of Planck's function" {
    triangle >band.txt
    column 6000 >body.txt
    read -r mean pivot < <(awk 'BEGIN { for (nm = 400.05; nm < 900; nm += 0.1) {
            r = nm < 600 ? (nm - 400) / 200 : (900 - nm) / 300; cm = 1e-7 * nm
            sum += r * cm * 1.191042972e-5 / cm ^ 5 / (exp(1.438776877 / (cm * 6000)) - 1)
            weight += r * cm; inverse += r / cm }
        printf "%.9g %.9g\n", sum / weight, sqrt(weight / inverse) }')
    rh-image --passband band.txt --summary body.txt >seen.txt
    close "$(col I seen.txt)" "$mean" 3e-4
    close "$(col wavelength seen.txt)" "$pivot" 1e-5
    close "$(rh-image --passband band.txt body.txt | col I)" "$mean" 3e-4
    close "$(rh-image --passband band.txt --integrate body.txt | col F)" "3.14159265 * $mean" 3e-4
}

@test "a passband reads the same in any unit, order and layout" {
    column 6000 >body.txt
    triangle >band.txt
    printf '# wavelength response\n# units: um 1\n0.9 0\n0.6 50\n0.4 -0.01\n' >falling.txt
    printf 'Filter 3\r\nLambda (Å),Transmission\r\n4000,0\r\n\r\n6000,1\r\n9000,0\r\n' >sheet.csv
    printf 'wavelength response\n4e-5 0\n6e-5 1\n9e-5 0\n' >cgs.txt
    printf '4000 0\n6000 1\n9000 0\n' >bare.txt
    printf 'wavelength/nm R r\n400 1 0\n600 1 1\n900 0 0\n' >two.txt
    expected=$(rh-image --passband band.txt body.txt | col I)
    for file in falling.txt sheet.csv cgs.txt bare.txt 'two.txt --response r'; do
        # shellcheck disable=SC2086
        close "$(rh-image --passband $file body.txt 2>>said | col I)" "$expected" 1e-12
    done
    [ "$(wc -l <said)" = 1 ]
    grep -q 'bare.txt: assumed: .* in Angstrom' said
}

@test "a passband that makes no sense is refused" {
    column 6000 >body.txt
    bad() {
        printf '%b' "$3" >bad.txt
        refuses "$1" "$2" rh-image --passband bad.txt body.txt
    }
    bad 1 'do not tell their unit' '1500 1\n2500 1\n'
    bad 1 'bad.txt:3: .*turn back' '400 1\n500 1\n450 1\n'
    bad 1 'bad.txt:2: .*not a number' 'wavelength_nm,response\nn/a,1\n500,1\n600,1\n'
    bad 1 'cannot be negative' '400 1\n500 -1\n'
    bad 1 'a response above 0' '400 0\n500 0\n'
    bad 1 'two wavelengths' '400 1\n'
    bad 1 'reaches beyond' 'wavelength_cm response\n400 1\n500 1\n'
    bad 1 'no length' 'wavelength [K],response\n400,1\n500,1\n'
    bad 1 'no line names the 3' '400 1 1\n500 1 1\n'
    bad 2 'one of: B V$' 'wavelength B V\n400 1 1\n500 1 1\n'
    refuses 2 'passband or --wavelength' rh-image --passband bad.txt --wavelength 500nm body.txt
    refuses 2 'without --passband' rh-image --response V body.txt
    refuses 2 'two cosines' rh-image --fit power2 --cos 1,0.5 body.txt
    refuses 2 'different tables' rh-image --fit power2 --integrate body.txt
    triangle >band.txt
    refuses 1 'would replace band.txt' rh-image --passband band.txt -o band.txt body.txt
}

# S = tau^n gives I = Gamma(n + 1) cos^n.
@test "each law comes back from an atmosphere that obeys it" {
    column '6000 * (0.3 + 0.9 * tau + 0.05 * tau * tau) ^ 0.25' >square.txt
    for cos in 1 0.1:1:0.1; do
        # I = 0.3 + 0.9 cos + 0.1 cos^2 = 1.3 - 1.1 (1 - cos) + 0.1 (1 - cos)^2
        rh-image --fit quadratic --cos $cos square.txt >fit.txt
        holds "$(rows '{ print abs(v("u1") - 1.1 / 1.3) + abs(v("u2") + 0.1 / 1.3) }' fit.txt) < 1e-3"
        holds "$(rows '{ print abs(v("q1") - 1 / 1.69) + abs(v("q2") - 0.55) }' fit.txt) < 1e-3"
    done
    column '6000 * (0.25 + 0.75 * sqrt(tau) / 0.886226925) ^ 0.25' | rh-image --fit power2 >fit.txt
    holds "$(rows '{ print abs(v("c") - 0.75) + abs(v("alpha") - 0.5) + v("residual") }' fit.txt) < 2e-3"
    holds "$(rows '{ print abs(v("h1") - 0.78033) + abs(v("h2") - 0.53033) }' fit.txt) < 2e-3"
    column 6000 | rh-image --fit power2 >fit.txt
    holds "abs($(col c fit.txt)) < 1e-9"
}

# The quadratic law nearest to I = 0.25 + 0.75 sqrt(cos), by the midpoint rule in r.
@test "a fit weighs the disc evenly in radius" {
    read -r u1 u2 < <(awk 'BEGIN { for (r = 5e-6; r < 1; r += 1e-5) {
            mu = sqrt(1 - r * r); x = 1 - mu; y = 0.75 * (1 - sqrt(mu))
            a += x ^ 2; b += x ^ 3; c += x ^ 4; p += x * y; q += x * x * y }
        print (p * c - q * b) / (a * c - b * b), (a * q - b * p) / (a * c - b * b) }')
    column '6000 * (0.25 + 0.75 * sqrt(tau) / 0.886226925) ^ 0.25' | rh-image --fit quadratic >fit.txt
    holds "abs($(col u1 fit.txt) - $u1) < 0.003 && abs($(col u2 fit.txt) - $u2) < 0.005"
}

@test "a sweep gives a row for each star, in which the lines count" {
    triangle >band.txt
    mlt-atmos --teff 5000,6000 --logg 4.5 >stars.txt
    rh-image --passband band.txt --fit power2 stars.txt >fit.txt
    [ "$(rows '{ printf "%s %s %s, ", v("teff"), v("logg"), v("feh") }' fit.txt)" = '5000 4.5 0, 6000 4.5 0, ' ]
    # Lines block over a fifth of the blue light of a K dwarf.
    printf 'wavelength_nm response\n400 1\n440 1\n' >blue.txt
    blanketed=$(rh-image --passband blue.txt --summary --each stars.txt | col I | sed -n 1p)
    none=$(rh-image --passband blue.txt --summary --each --lines none stars.txt | col I | sed -n 1p)
    holds "$blanketed < 0.8 * $none"
}

# Granules of 15% in T, on more columns than are sampled.
granules() {
    printf '# opacity = 1\n# mu = 0.6\n# g = 1e4\n# time = %s\n' "$2"
    awk -v n="$1" 'BEGIN { print "x y z rho T"; d = 8 * atan2(1, 1) / n
        for (k = 0; k < 5; k++) for (j = 0; j < n; j++) for (i = 0; i < n; i++)
            print i * d * 1e7, j * d * 1e7, -k * 2e7, 1e-7,
                (5500 + 300 * k) * (1 + 0.1 * cos(i * d) * sin(2 * j * d) + 0.05 * sin((3 * i + j) * d)) }'
}

@test "the sampled summary of a box is the mean of its maps" {
    triangle >band.txt
    granules 64 0 >box.txt
    rh-image --passband band.txt --cos 0.6 --summary box.txt >summary.txt
    for azimuth in 0 90 180 270; do
        rh-image --passband band.txt --cos 0.6 --azimuth $azimuth box.txt
    done >maps.txt
    close "$(col I summary.txt)" "($(key mean-intensity maps.txt | paste -sd+)) / 4" 5e-4
    close "$(col contrast summary.txt)" "($(key contrast maps.txt | paste -sd+)) / 4" 5e-3
}

@test "the snapshots of one star share a row" {
    mkdir run
    granules 6 10 >run/step-0000000001.txt
    granules 6 30 >run/step-0000000002.txt
    [ "$(rh-image --fit quadratic run | rows '{ print v("time"), v("snapshots") }')" = '20 2' ]
    [ "$(rh-image --fit quadratic --each run | col time | paste -sd,)" = 10,30 ]
    close "$(rh-image --fit quadratic run | col u1)" "$(rh-image --fit quadratic --to 10 run | col u1)" 1e-12
}
