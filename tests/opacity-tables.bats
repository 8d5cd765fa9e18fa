# The layouts of published opacity tables, each written here for kappa = sqrt(rho / 1e-8) T / 5000.
# shellcheck disable=SC2016 # quoted awk
load helpers

# kappa TABLE [T RHO]: what the table gives; the state is left in state.txt.
kappa() {
    awk -v gas="${2:-5000} ${3:-1e-8}" 'NR > 1 { $0 = $1 " " gas } 1' "$CASES/gas.txt" |
        rh-run --steps 0 --mu 1 --opacity "$1" >state.txt && col kappa state.txt | head -n 1
}

# table AWK-STATEMENTS: lk(log T, log rho) is log kappa.
table() {
    awk 'function lk(t, d) { return (d + 8) / 2 + t - log(5000) / log(10) } BEGIN { '"$1"' }'
}

# follows_law FILE: it gives the law between its nodes, and is refused when cut short.
follows_law() {
    close "$(kappa "$1" 6100 4e-10)" 0.244 1e-3
    head -n -3 "$1" >part
    refuses 1 'part:.*cut short' kappa part
}

@test "tables of two compositions are not blended in silence, and X and Z are recorded" {
    refuses 1 'Z = 0, but .*Z = 0.02; blend tables of one' kappa "$CASES/low_Z0.tab,$CASES/high_Z02.tab"
    kappa "$CASES/low_Z0.tab"
    [ "$(key hydrogen state.txt) $(key metals state.txt)" = '0.7 0' ]
    sed '1s/0.0$/0.018/' "$CASES/low_Z0.tab" >near.tab
    kappa "near.tab,$CASES/high_Z02.tab" 2>messages
    grep 'metals = 0.02, and stands in for 0.018' messages
    # A file with a choice follows one with none.
    { sed '1s/0.02/0.0/; s/0\.000/1.000/g' "$CASES/high_Z02.tab" && cat "$CASES/high_Z02.tab"; } >both.tab
    close "$(kappa "$CASES/low_Z0.tab,both.tab" 5e4)" 10 1e-9
}

@test "gas outside the audited box need not be in the table" {
    audit=(dt-audit --scheme centred --logg 4 --opacity "$CASES/high_Z02.tab" "$CASES/thin_top.txt")
    "${audit[@]}" --z-max 10Mm --summary
    refuses 1 'outside the opacity table' "${audit[@]}"
}

@test "a matrix may have a unit or the other axis in its corner" {
    close "$(kappa "$CASES/matrix_T_unit.tab")" 'sqrt(10)' 1e-12
    for corner in 'log10(T/K)' 'lg T [K]' 'logT\\logrho'; do
        sed "s|log T(K)|$corner|" "$CASES/matrix_T_unit.tab" >other.tab
        close "$(kappa other.tab)" 'sqrt(10)' 1e-12
    done
    sed 's/T(K)/T(eV)/' "$CASES/matrix_T_unit.tab" >other.tab
    refuses 1 'other.tab' kappa other.tab
    run -1 grep -e --columns refused.err
}

@test "TOPS gives its Rosseland means and its mixture, without the points that it made up" {
    close "$(kappa "$CASES/tops_like.txt")" 2 1e-12
    table 'print "Number of T = 3  Number of rho = 5\nTemp  Den Req  Den Used\n4e-4 1e-4 1e-5"
           print "No. Fraction Mass Fraction  At. No.\n.9 .7 1 H\n.09 .29 2 He\n.01 .01 8 O"
           for (kev = 4e-4; kev < 2e-3; kev *= 2) {
               printf "Rosseland and Planck\nDensity  Ross opa  Planck opa  No. Free  T= %.4E\n", kev
               for (d = -12; d <= -4; d += 2) print 10 ^ d, 10 ^ lk(log(kev * 1.16045e7) / log(10), d), 9, 1
           }' >tops.txt
    follows_law tops.txt
    printf 'Multigroup opacities\nEnergy Ross mg Planck mg for T, density = 4e-4 1e-8\n1e-8 5 5\n' >>tops.txt
    close "$(kappa tops.txt)" 1 1e-4
    [ "$(key hydrogen state.txt) $(key metals state.txt)" = '0.7 0.01' ]
    refuses 1 'values are missing' kappa tops.txt 5000 1e-5
}

@test "mixv's lines of one temperature, each on its own densities, become a grid" {
    table 'print " X= 7.000E-01, Z= 2.000E-02\n 2 140 160 4\n 1 0.9\n 2 0.1"
           for (i = 140; i <= 160; i += 4) {
               print i, 14, 34, 2
               for (j = 14; j <= 34; j += 2) print j, d = j / 3 - 15 - i / 200, 99, 10 ^ lk(i / 40, d)
           }' >mixv.txt
    follows_law mixv.txt
}

@test "Kurucz's table gives the column for 2 km/s, with or without its densities" {
    kurucz() {
        table 'print "ROSSELAND\nlog T log P 0 km/s 1 km/s 2 km/s 4 km/s 8 km/s log Ne log Na log rho"
               for (t = 3.6; t < 3.85; t += 0.05) for (p = -2; p <= 6; p += 0.5) {
                   d = p - t + log(1.25 / 8.314e7) / log(10)
                   printf "%5.2f%5.2f -9.000 -9.000%7.3f -9.000 -9.000%9.5f%9.5f%9.5f\n", t, p, lk(t, d), '"$1"'
               }' >kurucz.ros
    }
    kurucz '10, 15, d'
    follows_law kurucz.ros
    kurucz '0, 0, 0'
    close "$(kappa kurucz.ros)" 1 0.01
}

@test "Semenov's gas table is read on the grid of his program, and its Planck twin refused" {
    semenov() {
        table 'print "    1.4128"
               for (i = 0; i < 71; i++) for (j = 0; j < 71; j++)
                   printf "%12.4f%s", lk(log(500 * 20 ^ (j / 70)) / log(10), -6.62635 - 11 * i / 70) + '"$1"',
                          ++n % 7 ? "" : "\n"' >semenov.dat
    }
    semenov -3
    close "$(kappa semenov.dat 6100 4e-10)" 0.244e-3 1e-3
    head -n -3 semenov.dat >part
    refuses 1 'cut short' kappa part
    semenov 0
    refuses 1 'Planck means' kappa semenov.dat
}

@test "a grid in Fortran's records is read in either byte order" {
    need_python struct
    for order in '<' '>'; do
        "$PYTHON" - "$order" >grid.data <<'END'
import math, struct, sys
t, d = [3.0, 3.5, 4.0], [-12.0, -10.0, -8.0, -6.0]
reals = t + d + [(b + 8) / 2 + a - math.log10(5000) for b in d for a in t]
size = 8 * len(reals)
sys.stdout.buffer.write(struct.pack(f"{sys.argv[1]}5i{len(reals)}di", 8, 3, 4, 8, size, *reals, size))
END
        close "$(kappa grid.data 6100 4e-10)" 0.244 1e-9
    done
    head -c 100 grid.data >part
    refuses 1 'cut short' kappa part
}

@test "a published table of Kurucz agrees with OPAL and Ferguson, and so does one in gzip" {
    need_data
    gzip -1 <"$DATA/opacity/g98.7.02.tron" >low.gz
    for gas in '9000 1e-8' '1e5 1e-6'; do
        # shellcheck disable=SC2086 # T and rho
        close "$(kappa "$DATA/surface/kappa.ross" $gas)" "$(kappa "low.gz,$DATA/opacity/GN93hz" $gas)" 0.1
    done
}
