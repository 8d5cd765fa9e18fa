# flux-avg, on flows whose means are known.
load helpers

R=8.314462618e7

# flow TIME SPEED [NZ]: a whole disc with rho = 1e-6, T = 1e4 (1 - z^2 / 2e17) (1 + 0.1 c) and
# u_z = SPEED (c + cos(2 k x) / 2), where c = cos(k x). F_rad is 50 z.
flow() {
    printf '# mu = 0.5\n# omega = 0.01\n# heating = 100\n# z-heat = 1e8\n# time = %s\n' "$1"
    awk -v w="$2" -v nz="${3:-41}" 'BEGIN { OFMT = "%.17g"; print "x z rho T ux uz F_rad"
        for (k = 0; k < nz; k++) for (i = 0; i < 16; i++) {
            z = -2e8 + k * 4e8 / (nz - 1); a = atan2(0, -1) * i / 8
            print i * 1e7, z, 1e-6, 1e4 * (1 - z * z / 2e17) * (1 + 0.1 * cos(a)), 0,
                w * (cos(a) + cos(2 * a) / 2), 50 * z } }'
}

# at Z COLUMN FILE
at() {
    rows "abs(v(\"z\") - ($1)) < 1 { printf \"%.17g\", v(\"$2\") }" "$3"
}

@test "the fluxes of a wave are those of theory, on both sides of a disc" {
    flow 0 1e5 | flux-avg >f
    local cp="(5 * $R)" t=9500 u="(1e5 * sqrt(0.625))" hp="(2 * $R * 9500 / 1e4)"
    close "$(at 1e8 T f)" $t 1e-12
    close "$(at 1e8 u_rms f)" "$u" 1e-12
    close "$(at 1e8 F_enth f)" "1e-6 * 1e5 * $cp * $t * 0.1 / 2" 1e-12
    close "$(at 1e8 F_kin f)" "1e-6 * 1e15 * (3 / 8) / 2" 1e-12
    close "$(at 1e8 F_tot f)" "5e9 + $(at 1e8 F_enth f) + $(at 1e8 F_kin f)" 1e-12
    close "$(at 1e8 F_G f)" "$u * $hp / 3 * 1e-6 * $t * 3 * $R * 1e-9 / 0.95" 1e-3
    # The variance of ln(1 + e cos) is (e^2 / 2)(1 + 9 e^2 / 16), to order e^6.
    close "$(at 1e8 F_D f)" "$hp / $u * 1e-6 * $t * (3 * $R)^2 * 0.005 * 1.005625 * 1e4 / $cp" 1e-4
    close "$(at -1e8 F_G f)" "-$(at 1e8 F_G f)" 1e-9
    close "$(at -1e8 F_D f)" "-$(at 1e8 F_D f)" 1e-9
    holds "$(at 0 F_G f) == 0 && $(at 0 F_D f) == 0"
    holds "$(at -2e8 F_heat f) == -1e10 && $(at 5e7 F_heat f) == 5e9"
    close "$(key tau-kh f)" "1e-6 * 3 * $R * 1e4 * 4e8 * (1 - 0.2 / 3) / 2e10" 1e-4
}

@test "a mean mass flux carries no enthalpy flux" {
    flow 0 1e5 >s
    flux-avg s >f
    awk -v CONVFMT=%.17g '/^[0-9]/ { $6 += 3e5 } 1' s | flux-avg >g
    close "$(at 1e8 mass_flux g)" 0.3 1e-12
    close "$(at 1e8 F_enth g)" "$(at 1e8 F_enth f)" 1e-10
}

@test "ionised gas carries its ionisation energy" {
    # Pure hydrogen, rising at 1e7 K and sinking at 1000 K.
    awk 'BEGIN { print "x z rho T uz F_rad"; for (k = 0; k < 8; k++) for (i = 0; i < 8; i++)
        print i, k, 1e-8, (i % 2 ? 1e7 : 1e3), (i % 2 ? 1 : -1), 0 }' |
        flux-avg --eos saha --hydrogen 1 >f
    close "$(at 3 F_enth f)" "1e-8 * $R / 1.00794 * (5e7 + 157803 - 2.5e3) / 2" 1e-6
}

@test "snapshots in files or in a stream are averaged between --from and --to" {
    flow 0 1e5 >a
    flow 1000 2e5 >b
    flow 2000 6e5 >c
    flux-avg a >one
    flux-avg c a b >all
    close "$(at 1e8 F_enth all)" "3 * $(at 1e8 F_enth one)" 1e-12
    close "$(at 1e8 u_rms all)" "sqrt(41 / 3) * $(at 1e8 u_rms one)" 1e-12
    { cat a && printf '\n\n' && cat b && printf '\n\n' && cat c; } | flux-avg --from 1ks >late
    close "$(at 1e8 F_kin late)" "(8 + 216) / 2 * $(at 1e8 F_kin one)" 1e-12
    [ "$(key snapshots late) $(key time-first late) $(key time-last late)" = "2 1000 2000" ]
    flux-avg --each --to 1000 a b c >each
    [ "$(key time each | xargs)" = "0 1000" ]
    close "$(col F_enth each | tail -n 1)" "2 * $(at 2e8 F_enth one)" 1e-12
    refuses 1 'no snapshot.*2 ks' flux-avg --from 3ks a b c
    refuses 2 'later than' flux-avg --from 2 --to 1 a
}

@test "a snapshot on another grid is an error that names the file" {
    flow 0 1e5 >a
    flow 1 1e5 21 >coarse
    awk '/^[0-9]/ { $1 *= 2 } 1' a >wide
    awk '/^[0-9]/ { $2 += 1e6 } 1' a >shifted
    for file in coarse wide shifted; do refuses 1 "^flux-avg: $file: its grid" flux-avg a "$file"; done
}

@test "F_rad is computed where the input has none" {
    sed 's/F_rad/F_pencil/' "$REFERENCE/transfer-3d.txt" | flux-avg | col F_rad >got
    rows '{ z = v("z"); if (!(z in n)) order[++count] = z; n[z]++; sum[z] += v("F_rad") }
          END { for (k = 1; k <= count; k++) printf "%.17g\n", sum[order[k]] / n[order[k]] }' \
        "$REFERENCE/transfer-3d.txt" | paste got - >both
    holds "$(awk '{ e += ($1 - $2) ^ 2; s += $2 ^ 2 } END { print sqrt(e / s) }' both) < 1e-9"
}

@test "uneven heights are kept, and get the star's flux" {
    awk '/^#/ || NR < 150 || NR % 2' "$REFERENCE/hot-star.txt" >uneven
    flux-avg uneven >f
    [ "$(col z f | wc -l)" -eq "$(col z uneven | wc -l)" ]
    holds "$(rows '{ e = abs(v("F_rad") / 1.27e15 - 1); if (e > most) most = e } END { print most }' f) < 0.01"
}

@test "steady stars and discs carry the flux that their heating demands" {
    flux-avg "$REFERENCE/hot-star.txt" >star
    flux-avg "$REFERENCE/hot-disc.txt" >half
    disc-structure --sigma 200 --omega 0.012 --alpha 0.1 --isothermal 10km/s --z-min -4Mm --z-max 4Mm |
        flux-avg >alpha
    for table in star half; do
        close "$(col F_tot $table | tail -n 1)" "$(col F_heat $table | tail -n 1)" 0.01
    done
    # Each face has (3/2) alpha omega times the integral of p = rho c_s^2 / gamma over its half.
    local p_rho
    p_rho=$(rows '{ x = v("p") / v("rho") } END { printf "%.17g", x }' alpha)
    close "$(col F_heat alpha | head -n 1)" "-1.5 * 0.1 * 0.012 * 100 * $p_rho" 0.01
}

@test "the snapshots of a run give the same means as text and as HDF5" {
    local run=(rh-run --nx 8 --nz 32 --noise 1e4 --t-end 0.02 --dt 0.005 --snapshot-every 0.01)
    "${run[@]}" --snapshots text "$REFERENCE/bench-disc.txt" >/dev/null
    "${run[@]}" --snapshots binary --snapshot-format hdf5 "$REFERENCE/bench-disc.txt" >/dev/null ||
        skip "built without HDF5"
    ls binary/*.xmf
    flux-avg text/* >a
    flux-avg binary/* >b
    [ "$(key snapshots a)" -ge 2 ]
    diff <(grep -v history a) <(grep -v history b)
}

@test "a column's flux by mixing length counts in the total" {
    mlt-atmos --teff 5777 --logg 4.44 --eos saha >sun
    flux-avg sun >f
    close "$(col F_conv f | head -n 1)" "$(key flux sun)" 0.01
    holds "$(rows '{ e = abs(v("F_tot") / v("F_heat") - 1); if (e > most) most = e } END { print most + 0 }' f) < 1e-6"
}

@test "slopes and integrals hold on uneven heights" {
    flow 0 1e5 161 >even
    awk '!/^[0-9]/ || (k = ($2 + 2e8) / 2.5e6) % 8 == 0 || k % 8 == 1 || k % 8 == 4' even | flux-avg >f
    local u="(1e5 * sqrt(0.625))" hp="(2 * $R * 9500 / 1e4)"
    close "$(at 1e8 F_G f)" "$u * $hp / 3 * 1e-6 * 9500 * 3 * $R * 1e-9 / 0.95" 1e-3
    close "$(key thermal-energy f)" "1e-6 * 3 * $R * 1e4 * 4e8 * (1 - 0.2 / 3)" 1e-4
    close "$(at 1e8 uz_rms f)" "$u" 1e-12
}

# series COUNT MEMORY: each of 40 heights has T = 1e4 + 100 x and u_z = 1e5 (1 + x / 100), where x is
# an autoregressive series of unit variance whose neighbours have the correlation MEMORY.
series() {
    awk -v n="$1" -v a="$2" 'function uniform() { return (seed = seed * 16807 % 2147483647) / 2147483647 }
        function normal() { return sqrt(-2 * log(uniform())) * cos(6.2831853 * uniform()) }
        BEGIN { seed = 12345; OFMT = "%.12g"
            for (t = 0; t < n; t++) {
                print (t ? "\n\n" : "") "# time = " t "\nz rho T uz F_rad"
                for (k = 0; k < 40; k++) {
                    x[k] = t ? a * x[k] + sqrt(1 - a * a) * normal() : normal()
                    print k, 1, 1e4 + 100 * x[k], 1e5 + 1e3 * x[k], 0 } } }'
}

rms() {
    rows "{ sum += ($1) ^ 2; n++ } END { print sqrt(sum / n) }" "$2"
}

@test "standard errors allow for correlation in time" {
    # The mean of n values has the variance (1 + a) / ((1 - a) n), for large n.
    series 400 0.8 | flux-avg >f
    close "$(rms 'v("T_err")' f)" "100 * sqrt(9 / 400)" 0.12
    close "$(rms 'v("u_rms_err")' f)" "10 * $(rms 'v("T_err")' f)" 0.01
    close "$(rms '(v("T") - 1e4) / v("T_err")' f)" 1 0.25
    close "$(key independent-snapshots f)" "400 / 9" 0.25
    holds "$(rms 'v("rho_err")' f) == 0"
    series 400 0 | flux-avg >white
    close "$(rms 'v("T_err")' white)" "100 / sqrt(400)" 0.12
}

@test "errors do not depend on the order of the files, and one snapshot has none" {
    for t in 1 2 3 4 5 6; do flow "$t" "${t}e5" >"s$t"; done
    flux-avg s1 s2 s3 s4 s5 s6 >sorted
    flux-avg s4 s1 s6 s3 s5 s2 >mixed
    close "$(at 1e8 F_enth_err mixed)" "$(at 1e8 F_enth_err sorted)" 1e-9
    grep -q 'few snapshots are independent' sorted
    flux-avg s1 s3 >two
    close "$(at 1e8 F_enth_err two)" "$(at 1e8 F_enth two) / 2" 1e-9
    flux-avg s1 >one
    run -1 grep _err one
}
