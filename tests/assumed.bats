# A file's own facts are used and checked, and what must be assumed is said. The solar tables in
# tests/cases are one grey toy: Teff = 5777 K, log g = 4.44, mu = 1.26, tau from 100 to 1e-5.
# shellcheck disable=SC2016 # quoted awk and sed
load helpers

SUN=(--logg 4.44 --dz 5km)

# report ARGUMENT...: leaves the report, on one line, in `report`, and stderr in `messages`.
report() {
    dt-audit --scheme centred --report "$@" 2>messages | tr -s ' \n' ' ' >report
}

# says PATTERN: stderr and the report both have this assumption.
says() {
    grep -E "assumed: .*$1" messages && grep -Eq "Assumed .*$1" report
}

@test "a table's own pressure gives its gas, and nothing is left to assume" {
    report "${SUN[@]}" "$CASES/table_with_p.txt"
    grep 'Limit 316 ms.*problem B' report
    [ ! -s messages ]
    run -1 grep Assumed report
    close "$(rh-run --steps 0 --logg 4.44 "$CASES/table_with_p.txt" | key mu)" 1.26 1e-3
    awk 'NR == 1 { $3 = "mu" } NR > 1 { $3 = 1.26 } 1' "$CASES/table_with_p.txt" | report "${SUN[@]}"
    grep 'Limit 316 ms' report
}

@test "a gas that overrules the file's pressure, or a pressure that no gas has, is told" {
    report "${SUN[@]}" --mu 0.6 "$CASES/table_with_p.txt"
    says '2.1 times the file.s own pressure'
    awk 'NR > 1 { $3 /= 10 } 1' "$CASES/table_with_p.txt" | report "${SUN[@]}"
    says 'mu = 12.6; check the units'
}

@test "a pressure that counts radiation is found by the gas law" {
    awk 'BEGIN { print "z rho T p kappa"
                 for (k = 0; k < 9; k++) print k * 1e7, rho = 1e-7 * 0.9 ^ k, 1e5, rho * 8.314e12 / 0.6 + 2.5219e5, 0.34 }' |
        dt-audit --dz 100km 2>messages >audit.txt
    grep 'assumed: the pressure counts radiation' messages
    close "$(col p audit.txt | head -n 1)" '8.314e5 / 0.6' 1e-4
}

@test "an optical depth of any name gives the opacity" {
    report "${SUN[@]}" --mu 1.26 "$CASES/table_tau500.txt"
    grep 'tau = 100 to 1e-05.*Limit 323 ms' report
    says 'tau_500.*stands for the Rosseland depth'
    for name in tau5000 'tau(500nm)' Tau_Ross tau_std optical_depth; do
        sed "1s/tau_500/$name/" "$CASES/table_tau500.txt" | report "${SUN[@]}"
        grep 'Limit 323 ms' report
    done
    awk '{ $2 = NR > 1 ? log($2) / log(10) : "ltau500" } 1' "$CASES/table_tau500.txt" | report "${SUN[@]}"
    grep 'Limit 323 ms' report
    sed '1s/tau_500/tau_cool/' "$CASES/table_tau500.txt" | report "${SUN[@]}"
    says 'the column tau_cool'
}

@test "a star without an opacity gets the realistic one, unless told otherwise" {
    report "$CASES/default_columns.mesa"
    says 'opacity continuum'
    says 'X = .* and Z = '
    # The toy's own kappa, which follows the Sun's, is 0.72 at the top.
    dt-audit --scheme centred "$CASES/default_columns.mesa" |
        rows '{ k = 1 / (v("ell") * 4.461e-7) } END { exit !(k > 0.36 && k < 1.44) }'
    [ "$(rh-run --steps 0 --physics paper "$CASES/default_columns.mesa" | key opacity)" = stellar ]
}

@test "a star without a pressure gets the realistic gas" {
    cut -d ' ' -f 1,2,4,5 "$CASES/table_with_p.txt" | tee no-p.txt | report "${SUN[@]}"
    says 'realistic gas'
    close "$(dt-audit "${SUN[@]}" no-p.txt | col Hp | tail -n 1)" '8.314e7 * 4858 / 1.26 / 27542' 0.03
}

@test "a bare table gets the realistic physics, and each assumption is said once along a pipeline" {
    cut -d ' ' -f 1,2,4 "$CASES/table_with_p.txt" | tee bare.txt | report --dz 5km
    says 'realistic gas'
    says 'opacity continuum'
    says 'no gravity.*log g = 4.4'
    rh-run --steps 0 --logg 4.44 bare.txt >state.txt
    [ "$(key eos state.txt) $(key opacity state.txt)" = 'mixture continuum' ]
    report --physics paper --dz 5km bare.txt
    says 'mu = 0.6'
    says 'opacity stellar'
    says 'no gravity.*log g = 4.76' # 4.44 + log(1.26 / 0.6)
    report --opacity 0.3 state.txt
    [ ! -s messages ]
    grep 'Assumed .*realistic gas' report
    run -1 grep continuum report
    dt-audit --summary bare.txt bare.txt 2>messages
    [ "$(grep -c 'realistic gas' messages)" -eq 1 ]
}

@test "a title or a header gives log g, Teff and the composition" {
    for top in 'The Sun: Teff = 5777 K, log g = 4.44\n# X = 0.5\n# Z = 0' \
        '# Teff = 5777 K\n# LOGG = 4.44\n# X = 0.5\n# Y = 0.5'; do
        { printf '%b\n' "$top" && cat "$CASES/table_with_p.txt"; } | rh-run --steps 0 >state.txt
        close "$(key g state.txt)" 27542.3 1e-5
        close "$(key flux state.txt)" '5.670374e-5 * 5777 ^ 4' 1e-6
        [ "$(key hydrogen state.txt) $(key metals state.txt)" = '0.5 0' ]
    done
    sed '1s/$/ X Z/; 2,$s/$/ 0 0.01/' "$CASES/table_with_p.txt" | rh-run --steps 0 >state.txt
    [ "$(key hydrogen state.txt) $(key metals state.txt)" = '0 0.01' ]
}

@test "a table that is upside down is asked about, and the advice works" {
    refuses 1 'is z_km a depth\? Then rename it depth\[km\]' dt-audit "${SUN[@]}" "$CASES/depth_called_z.txt"
    sed '1s/z_km/depth[km]/' "$CASES/depth_called_z.txt" | report "${SUN[@]}" --mu 1.26
    grep 'Limit 316 ms' report
    sed '1s/z_km/height[km]/' "$CASES/depth_called_z.txt" | report "${SUN[@]}"
    grep 'a depth?' messages
    sed '1s/z_km/depth_km/' "$CASES/table_with_p.txt" >bad.txt
    refuses 1 'is depth_km a height\?' dt-audit "${SUN[@]}" bad.txt
}

@test "a wrong gravity, unit of height, opacity or scale of T is found from the table itself" {
    report --logg 3.44 "$CASES/table_with_p.txt"
    grep -E 'hydrostatic balance.* (9.9[0-9]|10(.[01])?) times the weight' messages
    cut -d ' ' -f 1,2,4 "$CASES/table_with_p.txt" | sed '1s/z_km/z/' | rh-run --steps 0 --logg 4.44 >state.txt 2>messages
    grep 'hydrostatic balance.*unit of z' messages
    awk -v format=table -v names='z T rho p kappa tau' -f "$ROOT/tests/isothermal.awk" >whole.txt
    report --logg 4 whole.txt
    [ ! -s messages ]
    awk 'NR > 1 { $5 /= 10 } 1' whole.txt | report --logg 4
    grep 'tau grows 10 times as fast' messages
    awk 'NR > 1 { $2 = 4 } { print $1, $2, $3 }' whole.txt | run -1 report --logg 4
    grep 'name it logT' messages
}

@test "a fraction of zero is a fraction" {
    rh-run --steps 0 --eos saha "$CASES/helium-star.data" >state.txt
    [ "$(key hydrogen state.txt) $(key metals state.txt)" = '0 0.02' ]
    # At the top helium is ionised once, and the metals are neutral.
    rows '{ mu = 8.314462618e7 * v("rho") * v("T") / v("p") } END { exit !(mu > 1.9 && mu < 2.04) }' state.txt
    sed '3s/0.02/0/; 6s/ z_mass.*//; 7,$s/ 0 0.98 0.02$/ 0.75 0.25/' "$CASES/helium-star.data" |
        rh-run --steps 0 >state.txt
    [ "$(key hydrogen state.txt) $(key metals state.txt)" = '0.75 0' ]
    [ "$(rh-run --steps 0 --metals 0.01 "$CASES/helium-star.data" | key hydrogen)" = 0 ]
}

@test "the abundance table of ATLAS12 overrides the cards above it" {
    sed '2a ABUNDANCE SCALE   0.1 ABUNDANCE CHANGE 1 0.92 2 0.078 26 -2' "$CASES/atlas12-table.mod" >cards.mod
    for deck in "$CASES/atlas12-table.mod" cards.mod; do
        dt-audit --dz 100km "$deck" >audit.txt
        close "$(key hydrogen audit.txt)" 0.200 2e-3
        close "$(key metals audit.txt)" 0.0083 6e-3
    done
    sed 's/ 0\.000/-1.000/g' "$CASES/atlas12-table.mod" | dt-audit --dz 100km >audit.txt
    close "$(key metals audit.txt)" 0.00083 0.01
}

@test "the R of MESA's r_div_R is that of zone 1" {
    report --dz 100km "$CASES/r-div-R.data"
    says 'radius of zone 1.*unknown'
    # With tau = 2/3 at zone 5, the top of zone 1 is 0.002 R above the photosphere.
    awk 'NR == 5 { $8 = 8 } NR == 6 { $8 = "tau" } NR > 6 { $8 = 2 / 3 * 2 ^ ($1 - 5) } 1' \
        "$CASES/r-div-R.data" | dt-audit --dz 100km 2>messages | col z >heights
    run -1 grep 'zone 1' messages
    close "$(tail -n 1 heights)" '6.957e10 * (1 + 0.999500998004) / 2 / 0.998003992016 - 6.957e10' 1e-6
}
