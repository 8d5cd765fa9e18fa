# rh-plot. SVG holds its labels as text, so most tests read that.
load helpers

labels() {
    sed -n 's/.*<text[^>]*>\(<tspan[^>]*>\)\{0,1\}\([^<]*\).*/\2/p' "$1"
}

# shows FILE TEXT...
shows() {
    labels "$1" >labels.txt
    shift
    for text; do
        grep -qF -- "$text" labels.txt || {
            echo "not in the figure: $text"
            return 1
        }
    done
}

# A 6 x 4 x 5 box in which T tells y, and tau is 1 at z = 2.5 Mm.
box() {
    awk 'BEGIN { print "x y z T uz tau"
        for (k = 0; k < 5; k++) for (j = 0; j < 4; j++) for (i = 0; i < 6; i++)
            print i * 1e8, j * 1e8, k * 1e8, 1000 * (j + 1) + i, (i - 2.5) * 1e5, 10 ^ (2.5 - k) }'
}

@test "the name of the output picks the format, and none gives text" {
    for ending in png svg pdf; do
        rh-plot "$REFERENCE/hot-star.txt" -o "star.$ending"
    done
    [ "$(head -c 4 star.png | tail -c 3) $(head -c 4 star.pdf)" = "PNG %PDF" ]
    shows star.svg 'temperature [K]' 'height z [Mm]' 'g/cm³'
    rh-plot "$REFERENCE/hot-star.txt" >text.txt
    grep -q 'height z \[Mm\]' text.txt
    grep -q '\*\*\*' text.txt
    refuses 2 'end it in .png' rh-plot "$REFERENCE/hot-star.txt" -o star.jpg
}

@test "an audit marks the photosphere and names the binding limit" {
    dt-audit "$REFERENCE/hot-star.txt" | rh-plot -o star.svg
    shows star.svg photosphere 'binding limit' 'ms at z = -30 Mm, by optically thin cooling'
    dt-audit "$REFERENCE/hot-disc.txt" | rh-plot -o disc.svg
    shows disc.svg 'by optically thick'
}

# bats test_tags=long
@test "a sweep is curves over few gravities and a map over many" {
    mlt-atmos --teff 6000,9000,20000 --g 1e4,1e5 | tee stars.txt | dt-audit --summary | rh-plot -o few.svg
    shows few.svg 'Teff [K]' 'dt_sharp, g = 10000'
    rh-plot stars.txt -o stars.svg
    shows stars.svg 'Teff = 9000 K, g = 10000' 'pressure'
    mlt-atmos --teff 6000,9000 --logg 3:5:0.5 | dt-audit --summary | rh-plot -o many.svg
    shows many.svg 'g [cm/s²]' stiffness
}

@test "an S-curve, a series and fluxes get their own figures" {
    printf 'sigma teff unstable\n10 3000 0\n50 5000 0\n40 6000 1\n30 7000 0\n90 9000 0\n' | rh-plot -o s.svg
    shows s.svg Sigma unstable
    rh-run --nx 8 --lx 1Mm --noise 1e4 --steps 3 --series series.txt "$REFERENCE/cold-disc.txt" >state.txt
    rh-plot series.txt -o series.svg
    shows series.svg 'time step' luminosity
    flux-avg state.txt | rh-plot -o fluxes.svg
    shows fluxes.svg F_rad F_enth F_D
    rh-plot state.txt -o slice.svg
    shows slice.svg 'x [' 'tau = 1' uz
}

@test "a narrow slice has few enough marks to keep them apart" {
    awk 'BEGIN { print "x z T"; for (n = 0; n < 600; n++) print n % 20 * 1e7, -1e9 - int(n / 20) * 1e7, 5000 + n }' |
        rh-plot --slice T -o narrow.svg
    [ "$(labels narrow.svg | grep -Ex '[01](\.[0-9]+)?' | xargs)" = "0 0.5 1 1.5" ]
}

@test "a slice holds the nearest plane, and the surface where tau is 1" {
    box | rh-plot --slice T,y=2.2Mm --script -o slice.png >slice.gp
    sed -n '/^[$]data1/,/^END/p' slice.gp | awk 'NF > 3 { n++; if ($3 < 3000 || $3 > 3005) exit 1 } END { exit n != 30 }'
    sed -n '/^[$]data2/,/^END/p' slice.gp | awk 'NF == 2 { n++; if (($2 - 2.5e8) ^ 2 > 1e6) exit 1 } END { exit n != 6 }'
    box | rh-plot --slice z=1Mm -o top.svg
    shows top.svg 'y [Mm]' 'z = 1 Mm' 'uz [km/s]'
    box | rh-plot >text.txt
    grep -q '@@' text.txt
}

@test "the script alone draws the same figure" {
    rh-plot --y T,rho "$REFERENCE/hot-star.txt" -o direct.png
    rh-plot --y T,rho --script "$REFERENCE/hot-star.txt" -o later.png >figure.gp
    [ ! -e later.png ]
    gnuplot figure.gp
    cmp direct.png later.png
}

@test "titles and names stay text" {
    # shellcheck disable=SC2016
    for text in '`touch ran`' "';system('touch ran');'" '";system("touch ran");"' "\\'\`touch ran\`\\" '@x_1^2 %s%n'; do
        cp "$REFERENCE/hot-star.txt" "./$text"
        rh-plot --y T --title "$text" "./$text" "$REFERENCE/hot-star.txt" -o figure.svg
        shows figure.svg "$text"
        rh-plot --title "$text"$'\n!touch ran\n' "./$text" >text.txt
        rh-plot --script "./$text" -o "|touch ran;$text.png" | gnuplot
        [ -s "|touch ran;$text.png" ]
    done
    [ ! -e ran ]
}

@test "constants, single rows, infinities and long series can be drawn" {
    printf 'a b c\n1 0 5\n' | rh-plot -o one.png
    printf 'a b\n1 inf\n2 3\n3 3\n' | rh-plot -o gap.png
    awk 'BEGIN { print "time e"; for (i = 0; i < 50000; i++) print i, i == 12345 ? 77 : 0 }' | rh-plot --script >long.gp
    grep -qx '12345 77' long.gp
    [ "$(wc -l <long.gp)" -lt 10000 ]
}

@test "what cannot be drawn is refused, and leaves no file" {
    star=$REFERENCE/hot-star.txt
    refuses 1 "no column 'rh0'; did you mean rho" rh-plot --y rh0 "$star" -o no.png
    refuses 1 'no slice' rh-plot --slice T "$star" -o no.png
    refuses 1 'leaves out its values' rh-plot --y T --y-range 1:2 "$star" -o no.png
    refuses 2 'MIN:MAX' rh-plot --x-range 3 "$star" -o no.png
    printf 'a b\n1 inf\n2 inf\n' >empty.txt
    refuses 1 'no finite value' rh-plot empty.txt -o no.png
    refuses 1 'install gnuplot' env PATH="$BUILD_DIR/bin" rh-plot "$star" -o no.png
    [ -z "$(find . -name '*no.png*')" ]
}

# star TIME WARMTH: an opaque 8 x 8 box with a wave of temperature in x.
star() {
    awk -v t="$1" -v w="$2" 'BEGIN { print "# opacity = 1\n# g = 1e4\n# time = " t "\nx y z rho T uz"
        for (k = 0; k < 8; k++) for (j = 0; j < 8; j++) for (i = 0; i < 8; i++)
            print i * 1e8, j * 1e8, (k + k * k / 8) * 1e7, 1e-6 * exp(-k), w * (9 - k / 2 + cos(i * 0.7854)), t * i }'
}

@test "a slice has its cells at their own heights" {
    star 0 1000 | rh-plot --slice T --script -o slice.png >slice.gp
    # Between the heights 2.5e7, 4.125e7 and 6e7.
    sed -n '/^[$]data1/,/^END/p' slice.gp | grep -q '^0 41250000 .* 33125000 50625000$'
}

@test "maps, limb darkening and means on tau get their own figures" {
    star 60 1000 >a
    rh-image --wavelength 500nm a | rh-plot -o map.svg
    shows map.svg '500 nm, time = 60 s, contrast' intensity 'y [Mm]'
    rh-image --summary --wavelength 500nm,630.2nm --cos 1,0.5 a | rh-plot -o limb.svg
    shows limb.svg '630.2 nm' 'rms contrast' cos
    rh-image --integrate --wavelength 400nm:900nm:100nm a | rh-plot -o spectrum.svg
    shows spectrum.svg 'wavelength [nm]'
    flux-avg --on tau --wavelength 500nm a | rh-plot -o mean.svg
    shows mean.svg 'optical depth at 500 nm' T_rms
    star 120 1100 | rh-image --each --integrate a - | rh-plot -o curve.svg
    shows curve.svg 'time [s]' T_eff
    rh-image a | rh-plot | grep -c '@@'
}

@test "standard errors are bands, and the energy error is a part of what was radiated" {
    printf 'z T T_err\n0 10 1\n1 20 3\n' | rh-plot --y T --script -o errors.png >errors.gp
    grep -qx '1 17 23' errors.gp
    gnuplot errors.gp
    printf 'time dt luminosity energy_error\n0 1 100 0\n50 1 100 25\n' >series.txt
    rh-plot series.txt -o series.svg
    shows series.svg 'energy error [% of all radiated]' 0.5
}

@test "a folder of snapshots is a film, in order of time and with fixed colours" {
    mkdir run
    star 0 1000 >run/step-9.txt
    star 10 2000 >run/step-10.txt
    star 20 1500 >run/step-11.txt
    rh-plot run --script -o film.gif >film.gp
    [ "$(grep -o 'time = [0-9]*' film.gp | uniq | xargs)" = "time = 0 time = 10 time = 20" ]
    [ "$(grep 'set cbrange' film.gp | sort | uniq -c | awk '{ print $1 }' | xargs)" = "3 3" ]
    grep -qF 'set cbrange [4500:20000]' film.gp
    rh-plot run --slice T --colour-range 5000:9000 --script -o film.gif | grep -cF '[5000:9000]'
    rh-image run/* | rh-plot --size 300x260 -o film.gif
    # Each frame has a graphic control block with a delay of 0.1 s.
    [ "$(od -An -v -tx1 film.gif | xargs | grep -o '21 f9 04 .. 0a 00' | wc -l)" -eq 3 ]
}
