# Opacity presets and tables, seen through the kappa that rh-run writes.
load helpers

# kappa T RHO OPTION...: the opacity of uniform gas.
kappa() {
    printf 'z rho T\n' >gas.txt
    for z in 0 1 2 3 4 5 6 7; do echo "${z}e5 $2 $1"; done >>gas.txt
    shift 2
    rh-run --scheme centred --steps 0 "$@" gas.txt >gas.out || return
    col kappa gas.out | tail -n 1
}

# log_kappa LOG_T LOG_R OPTION...
log_kappa() {
    local t rho
    read -r t rho < <(awk "BEGIN { printf \"%.17g %.17g\n\", 10 ^ $1, 10 ^ ($2 + 3 * $1 - 18) }")
    shift 2
    kappa "$t" "$rho" "$@" >kappa.out || return
    awk '{ printf "%.12f\n", log($1) / log(10) }' kappa.out
}

# is EXPECTED LOG_T LOG_R OPTION...
is() {
    local expected=$1 got
    shift
    got=$(log_kappa "$@")
    holds "abs($got - ($expected)) < 1e-9"
}

# body FIRST LAST STEP OFFSET: rows of log kappa = OFFSET + log R - log T / 2, for log R = -8 to 1.
body() {
    awk -v first="$1" -v last="$2" -v step="$3" -v offset="$4" 'BEGIN {
        for (i = 0; i <= (last - first) / step + 0.01; i++) {
            printf "%.3f ", t = first + i * step
            for (r = -8; r <= 1; r += 0.5) printf "%7.3f", offset + r - t / 2
            print ""
        } }'
}

columns() {
    seq -f %7.1f -8 0.5 1 | tr -d '\n'
}

# opal_table X Z OFFSET: with the hot, dense corner left out and the cool, thin one marked.
opal_table() {
    printf 'TABLE #100  mix  X=%s Y=0.0 Z=%s dXc=0.0000 dXo=0.0000\n\n   log R\n\nlogT%s\n\n' \
        "$1" "$2" "$(columns)"
    body 3.8 6 0.1 "$3" | sed -E '1s/^(.{6}).{7}/\1  9.999/; $s/.{14}$//; s/^(....)../\1/'
    echo
}

opal() {
    printf 'Tables\n log(R) range: 19 values from -8.0 to +1.0\n TABLE # 1 X=0.1 Z=0.1\n\n'
    opal_table 0.8 0.019 4.2
    opal_table 0.6 0.019 4
    opal_table 0.6 0.004 3
    opal_table 0.8 0.004 3.2
}

# ferguson X Z OFFSET
ferguson() {
    printf 'A mixture with X= %s and Z= %s\n   log R\n \nlog T %s\n' "$1" "$2" "$(columns)"
    body 4.5 3 -0.1 "$3"
}

# aesopus AXIS FIRST LAST
aesopus() {
    printf '# AESOPUS\n#  log10(T) range: nt= %d values from %s to %s\n' \
        "$(body "$2" "$3" -0.1 4 | wc -l)" "$2" "$3"
    printf '#  log10(%s) range: nre= 19  values from -8.000  to  1.000\n' "$1"
    printf '# TABLE  1  X= 0.700000  Y= 0.28  Zref= 1.0E-02  Z= 2.000001E-02  FCO= 0.300\n#\n'
    body "$2" "$3" -0.1 4
    printf '#\n# completed\n'
}

mesa() {
    printf 'title\n form version X Z logRs logR_min logR_max logTs logT_min logT_max\n'
    printf ' 1 38 0.7 0.02 19 -8 1 11 4 5\n\n logT  logR = logRho - 3*logT + 18\n%s\n\n' "$(columns)"
    body 4 5 0.1 4
}

# points EXPRESSIONS: the same law as a list, where t, d and k are log T, log rho and log kappa.
points() {
    awk 'BEGIN { OFMT = CONVFMT = "%.17g"
        for (d = -10; d <= -4; d++) for (t = 5; t >= 3; t -= 0.25) {
            r = d - 3 * t + 18; k = 4 + r - t / 2; print '"$1"' } }'
}

@test "a preset file holds a power law, in any letter case and with CRLF" {
    printf 'Kappa0 = 3\r\nRHO0 = 1e-6 # g/cm3\r\nT0 = 1e4\r\na = 1\r\nb = -3.5\r\n' >law.conf
    close "$(kappa 4e4 2e-6 --opacity law.conf)" "3 * 2 / 128" 1e-12
    echo 'kappa_es = 0.2' >>law.conf
    close "$(kappa 4e4 2e-6 --opacity law.conf)" "0.2 + 3 * 2 / 128" 1e-12
    mkdir disc
    close "$(kappa 2e4 1e-5 --opacity Disc)" "1 / (1 / 2e4 + 1 / 20000.34)" 1e-12
}

@test "a bad law is refused with its cause" {
    refuses 1 'steller: no such file or preset.*stellar-fitted' kappa 1e4 1e-7 --opacity steller
    refuses 2 'not a positive number' kappa 1e4 1e-7 --opacity -1
    printf 'kappa0 = 1\nkapa-es = 1\n' >law.conf
    refuses 1 'law.conf:2: .*did you mean kappa-es' kappa 1e4 1e-7 --opacity law.conf
    printf 'a = 1\nkappa0 = -1\n' >law.conf
    refuses 1 'law.conf:2: .*kappa0' kappa 1e4 1e-7 --opacity law.conf
    printf 'a = 1\n' >law.conf
    refuses 1 'no kappa0' kappa 1e4 1e-7 --opacity law.conf
}

@test "each format is known by its content, and gives a power law exactly" {
    ferguson 0.7 0.02 4 >t1
    aesopus R 4.5 3.2 >t2
    mesa >t3
    { echo 'T rho kappa' && points '10^t, 10^d, 10^k'; } >t4
    { echo 'log_kappa,logT,logR' && points 'k "," t "," r'; } >t5
    { echo ' rho 7 T 9' && points '10^d, 10^t, 10^k, 1'; } >t6
    points '10^t, 10^d, 10^k' >t7
    { echo 'density [kg/m3]; Temp [K]; opacity [m2/kg]' && points '10^(d+3) ";" 10^t ";" 10^(k-1)'; } >t8
    opal_table 0.7 0.02 4 | sed 's/$/\r/' >t9
    { echo 'MIX X=0.70 Z=0.02' && body 4.5 3 -0.1 4 |
        awk '{ printf "%2d 19 %s -8.0%s\n%s\n", NR, $1, substr($0, 7, 56), substr($0, 63) }'; } >t10
    for file in {1..10}; do is "4 - 2.2 - 4.23 / 2" 4.23 -2.2 --opacity "t$file"; done
}

@test "numbers that run together are parted, and -9.999 among its like is a value" {
    ferguson 0.7 0.02 -0.499 >low
    grep -q '^3.000  -9.999 ' low
    grep -q -- '-10.749-10.249' low
    is -10.249 4.5 -7.5 --opacity low
    is -9.999 3 -8 --opacity low
}

@test "the composition is picked or interpolated, within a file or between files" {
    opal >op
    is "4.2 - 5.5" 5 -3 --opacity op --hydrogen 0.8 --metals 0.019
    is "3.55 - 5.5" 5 -3 --opacity op --hydrogen 0.65 --metals 0.009
    is "4.1 - 5.5" 5 -3 --opacity op
    refuses 1 'metals from 0.004 to 0.019 only' log_kappa 5 -3 --opacity op --metals 0.03
    ferguson 0.5 0.02 4 >x5
    ferguson 0.8 0.02 4.3 >x8
    is "4.1 - 5" 4 -3 --opacity x8,x5 --hydrogen 0.6
    is "4 - 5" 4 -3 --opacity x5
    refuses 1 'x5: is for hydrogen = 0.5, not 0.7' log_kappa 4 -3 --opacity x5 --hydrogen 0.7
    is "4 - 5" 4 -3 --opacity x5 --hydrogen 0.52 2>warning
    grep -q 'stands in for 0.52' warning
    refuses 1 'a second table' log_kappa 4 -3 --opacity x5,x5
}

@test "a cool and a hot table blend in either order, also from a preset beside them" {
    mkdir tables
    ferguson 0.7 0.02 5 >tables/low
    opal_table 0.7 0.02 4 >tables/high
    echo 'tables = {"low", "high"}' >tables/both.conf
    for law in tables/low,tables/high tables/high,tables/low tables/both.conf; do
        is "5 - 3 - 1.75" 3.5 -3 --opacity "$law"
        is "4.5 - 3 - 2.025" 4.05 -3 --opacity "$law"
        is "4 - 3 - 2.75" 5.5 -3 --opacity "$law"
    done
    aesopus R 3.7 3.2 >cool
    aesopus R 4.5 3.8 >warm
    is "4 - 3 - 1.875" 3.75 -3 --opacity warm,cool,tables/high
    mesa >hot
    refuses 1 'must overlap' log_kappa 3.5 -3 --opacity cool,hot
}

@test "leaving a table, or meeting a gap in it, is reported with T, rho and place" {
    opal >op
    refuses 1 'z = .*T = 5000 K and rho = 1e-08 .*low-temperature' kappa 5000 1e-8 --opacity op
    refuses 1 'log R from -8 to 1, not -9' log_kappa 5 -9 --opacity op
    refuses 1 'missing at log T = 3.85' log_kappa 3.85 -7.8 --opacity op
    refuses 1 'missing at log T = 5.95' log_kappa 5.95 0.2 --opacity op
    is "4.1 - 3" 6 0 --opacity op
    sed 's/^3.80  9.999/3.80       /' op >blank
    is "4.1 - 7.5 - 1.9" 3.8 -7.5 --opacity blank
    { echo 'T rho kappa' && points '10^t, 10^d, (t == 4 ? -1 : 10^k)'; } >plain
    refuses 1 'missing' log_kappa 4.1 -2 --opacity plain
}

@test "an axis that is not understood is refused" {
    aesopus nH 4.5 3.2 >t1
    ferguson 0.7 0.02 4 | sed 's/log R/log P/' >t2
    { echo 'T p kappa' && points '10^t, 10^d, 10^k'; } >t3
    points 't, d, k' >t4
    for file in 1 2 3 4; do refuses 1 understood log_kappa 4.2 -2 --opacity "t$file"; done
}

@test "a damaged table is refused" {
    opal | head -n -5 >t1
    aesopus R 4.5 3.2 | head -n -3 >t2
    mesa | head -n -1 >t3
    { echo ' rho 7 T 9' && points '10^d, 10^t, 10^k, 1' | head -n -9; } >t4
    for file in 1 2 3 4; do refuses 1 'cut short' log_kappa 4.2 -2 --opacity "t$file"; done
    ferguson 0.7 0.02 4 >low
    sed '8s/ -2.100//' low >bad
    refuses 1 'bad:8: .*lacks a value' log_kappa 4.2 -2 --opacity bad
    sed '8s/-2.100/-2.1OO/' low >bad
    refuses 1 'bad:8: .*not a number' log_kappa 4.2 -2 --opacity bad
    sed '8s/^4.200/4.350/' low >bad
    refuses 1 'out of order' log_kappa 4.2 -2 --opacity bad
}

@test "published tables give their own values at their nodes" {
    need_data
    ln -s "$DATA"/opacity/* .
    is 1.540 5.3 -3 --opacity GN93hz
    is -1.051 8.7 -1.5 --opacity GN93hz --hydrogen 0.7 --metals 0.02
    is -2.775 3.7 -3 --opacity GN93hz,g98.7.02.tron
    is -0.107 3 -4 --opacity g98.7.02.tron
    is -2.4246 3.2 1 --opacity aesopus1.0*
    is 1.515 7 1 --opacity gs98_z0.02_x0.7.data
    close "$(kappa 1e4 1e-8 --opacity opacitysolar09*)" 53.28679142711643 1e-9
    refuses 1 missing log_kappa 3.8 -7 --opacity GN93hz --hydrogen 0
}
