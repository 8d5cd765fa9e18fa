# shellcheck shell=bash
# Seeded random stars, discs and slabs, thin to thick, in 1-D to 3-D. Needs helpers.bash.

# Sets DRAW to a number in (0, 1). Park and Miller's generator, since awk's differs between systems.
draw() {
    STATE=$((STATE * 48271 % 2147483647))
    printf -v DRAW '0.%09d' $((STATE * 999999999 / 2147483647))
}

# between NAME LOW HIGH: sets NAME, evenly in the logarithm.
between() {
    draw
    printf -v "$1" %s "$(awk "BEGIN { printf \"%.4g\", $2 * ($3 / $2) ^ $DRAW }")"
}

# one_of NAME CHOICE...
one_of() {
    local -n chosen=$1
    shift
    draw
    shift $((STATE / 7 % $#))
    # shellcheck disable=SC2034
    chosen=$1
}

# height_at TAU FILE
height_at() {
    rows "v(\"tau\") >= $1 { z = v(\"z\") } END { print z }" "$2"
}

random_star() {
    local teff g opacity deep high
    between teff 7000 70000
    between g 3e4 1e6
    one_of opacity stellar electron-scattering disc
    between deep 3 300
    between high 0.01 0.2
    local star=(mlt-atmos --teff "$teff" --g "$g" --opacity "$opacity")
    "${star[@]}" >envelope.txt
    "${star[@]}" --nz "$1" --z-min "$(height_at "$deep" envelope.txt)" \
        --z-max "$(height_at "$high" envelope.txt)"
}

random_disc() {
    local sigma heating speed whole
    between sigma 20 300
    between heating 10 1000
    between speed 5e5 3e6
    one_of whole 0 -1
    local disc=(disc-structure --sigma "$sigma" --heating "$heating" --z-heat 1Mm --omega 0.012)
    local top
    draw
    if [[ $DRAW == 0.[0-3]* ]]; then
        top=$(awk "BEGIN { print 2.5 * $speed / 0.012 }")
        disc+=(--isothermal "$speed")
    else
        disc+=(--solution 1)
        "${disc[@]}" >structure.txt
        top=$(rows 'p == "" { p = v("p") } v("p") > p / 100 { z = v("z") } END { print z }' structure.txt)
    fi
    "${disc[@]}" --nz "$1" --z-min "$(awk "BEGIN { print $whole * $top }")" --z-max "$top"
}

# Gas with a smooth ripple, in a period or between walls; it may move.
random_slab() {
    local t rho depth ripple mach bc
    between t 5e3 1e5
    between rho 1e-8 1e-4
    between depth 1e-3 1e3
    between ripple 1e-3 0.1
    one_of mach 0 0 0.3 2
    one_of bc p p s a2
    awk -v n="$1" -v t="$t" -v rho="$rho" -v depth="$depth" -v ripple="$ripple" -v mach="$mach" \
        -v bc="$bc" 'BEGIN {
        printf "# opacity = %g\n# bc = %s\n# upwind = %s\n", depth / (rho * 1e6), bc, mach ? "true" : "false"
        print "z rho T ux uz"
        u = mach * sqrt(2.3e8 * t)
        for (k = 0; k < n; k++) {
            wave = 1 + ripple * cos(8 * atan2(1, 1) * k / (bc == "p" ? n : n - 1))
            printf "%d %.12g %.12g %g %g\n", k * 1e6, rho / wave, t * wave, u, bc == "p" ? u / 2 : 0
        }
    }'
}

# random_state SEED: writes state.txt, and sets KIND and DIMS. The seed's last digits pick those two.
random_state() {
    local kinds=(star disc slab) sizes=(128 64 48) grid=() aspect rays weights reynolds
    STATE=$((($1 + 1) * 2654435761 % 2147483647))
    KIND=${kinds[$1 % 3]} DIMS=$(($1 / 3 % 3 + 1))
    "random_$KIND" "${sizes[DIMS - 1]}" >column.txt
    between aspect 0.5 4
    one_of rays 6 14 22
    one_of weights moments equal
    between reynolds 0.3 300
    local dz nu
    read -r dz nu < <(dt-audit --scheme centred column.txt | rows "{ print v(\"dz\"), v(\"dz\") * v(\"c_s\") / $reynolds }" | tail -n 1)
    ((DIMS < 2)) || grid+=(--nx 8 --lx "$(awk "BEGIN { print 8 * $aspect * $dz }")")
    ((DIMS < 3)) || grid+=(--ny 6 --rays "$rays" --weights "$weights")
    rh-run --scheme centred --steps 0 --nu "$nu" "${grid[@]}" column.txt >state.txt
}
