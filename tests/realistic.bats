# Realistic physics: its envelopes, and band tables as opacities.
load helpers

SUN=(--teff 5777 --logg 4.44)

# where X VALUE Y [FILE]: interpolates the column Y where X, which falls upward, has this value.
where() {
    rows "NR > 1 && x > $2 && v(\"$1\") <= $2 {
              print y * (v(\"$3\") / y) ^ (log($2 / x) / log(v(\"$1\") / x)) }
          { x = v(\"$1\"); y = v(\"$3\") }" "${4:--}"
}

# Magic et al. (2013): Teff, log g, T at tau = 1, and T at 100 times the pressure there.
@test "realistic envelopes have the deep adiabats of the Stagger grid" {
    while read -r teff logg surface deep; do
        mlt-atmos --teff "$teff" --logg "$logg" >star.txt
        close "$(where tau 1 T star.txt)" "$surface" 0.04
        close "$(where p "(100 * $(where tau 1 p star.txt))" T star.txt)" "$deep" 0.02
    done <<END
5769 4.44 6214 17396
4516 4.5 4952 15712
6483 4.5 6929 19269
5481 5.0 5961 17086
5993 4.0 6414 18549
5001 3.5 5423 16091
4998 3.0 5405 16698
4569 2.0 4957 18259
END
}

@test "rays carry a grey envelope's flux out" {
    for star in "5777 4.44" "3500 5" "12000 8" "30000 4"; do
        mlt-atmos --teff "${star% *}" --logg "${star#* }" --bands 1 >star.txt
        flux=$(rows '{ s = v("T") ^ 4; t = v("tau")
                       for (mu = 0.01; below && t < 30 && mu < 1; mu += 0.02)
                           sum += 0.04 * mu * (below - s) * exp(-sqrt(t * deeper) / mu)
                       below = s; deeper = t }
                     END { print 5.670374e-5 * (sum + s) }' star.txt)
        close "$flux" "$(key flux star.txt)" 0.005
    done
}

@test "a radiative envelope in one band is the exact grey atmosphere" {
    mlt-atmos --teff 30000 --logg 4.5 --convection none --bands 1 >star.txt
    for hopf in "0.01 0.5882" "0.1 0.6279" "1 0.6985" "10 0.7104"; do
        close "$(where tau "${hopf% *}" T star.txt)" "30000 * (0.75 * (${hopf/ / + })) ^ 0.25" 0.002
    done
}

# bats test_tags=long
@test "every star is built, or left out with its cause" {
    for gas in "" "--hydrogen 1 --metals 0" "--eos ideal --bands 1" "--physics realistic --opacity stellar"; do
        # shellcheck disable=SC2086
        mlt-atmos --teff 3000,5000,9000,20000,60000 --logg 0,2,4.5,9 $gas \
            >stars.txt 2>left-out.txt || [ $? -eq 1 ]
        [ $(($(grep -c '^# end' stars.txt) + $(grep -cE "Eddington|photosphere is out of range" left-out.txt))) -eq 20 ]
        [ "$(grep -ciwE 'nan|inf' stars.txt)" -eq 0 ]
    done
    refuses 1 'cannot be blended' mlt-atmos "${SUN[@]}" --opacity continuum,other
    refuses 1 'too cool for the continuum' mlt-atmos --teff 1500 --logg 5
}

@test "a formula's keys may stand in place of its file" {
    mlt-atmos "${SUN[@]}" --opacity stellar | grep -v '^#' >preset.txt
    mlt-atmos "${SUN[@]}" --opacity 'kappa0=1e4 rho0=1e-5 T0=13000 a=1 b=-3.5 a-hminus=0.5 b-hminus=18 kappa-es=0.34' |
        grep -v '^#' | cmp - preset.txt
    refuses 1 'did you mean kappa0' mlt-atmos "${SUN[@]}" --opacity kapa0=1
    refuses 2 'not KEY=VALUE' mlt-atmos "${SUN[@]}" --opacity 'kappa0 = 1'
}

@test "an envelope takes a band table, and ends where that does" {
    need_data
    for table in grey 4_band 12_band; do
        mlt-atmos "${SUN[@]}" --opacity "$DATA/surface/kappa_$table.dat" >star.txt
        close "$(col p star.txt | sed -n 1p)" 0.9e8 0.12
        close "$(where p 7.61e6 T star.txt)" 16744 0.04 # the inflow of MURaM's Sun
    done
    refuses 1 'outside the opacity table' mlt-atmos "${SUN[@]}" --p-bottom 1e9 \
        --opacity "$DATA/surface/kappa_grey.dat"
}

# box_of OPTIONS...: the columns and the width of the box that a run chooses.
box_of() {
    mlt-atmos "${SUN[@]}" "$@" | rh-run --dims 3 --nz 16 --steps 1 -o box.txt 2>messages.txt
    sed -n 's/^rh-run: \(.*\) x 16 cells, \(.\)[.0-9]* Mm wide.*/\1, \2 Mm/p' messages.txt
}

# bats test_tags=long
@test "bands get more columns in a box of the same width" {
    [ "$(box_of --bands 1)" = "80 x 80, 5 Mm" ]
    [ "$(box_of)" = "96 x 96, 5 Mm" ]
    need_data
    [ "$(box_of --opacity "$DATA/surface/kappa_4_band.dat")" = "96 x 96, 5 Mm" ]
    [ "$(box_of --opacity "$DATA/surface/kappa_grey.dat")" = "80 x 80, 5 Mm" ]
}

@test "a band table that is cut short or of another layout is refused" {
    need_data
    local table=$DATA/surface/kappa_4_band.dat
    for bytes in 4 20 32 700 30327; do
        head -c "$bytes" "$table" >bad.dat
        refuses 1 'bad.dat: .*cut short' mlt-atmos "${SUN[@]}" --opacity bad.dat
    done
    cat "$table" "$table" >long.dat
    { printf '\40\0\0\0' && cat "$table"; } >marked.dat
    { printf '\0\0\0\1\0\0\0\71\0\0\0\31\0\0\0\4' && tail -c +17 "$table"; } >big-endian.dat
    { head -c 24 "$table" && printf '\1' && tail -c +26 "$table"; } >flagged.dat
    { head -c 30324 "$table" && printf '\377\377\377\377'; } >nan.dat
    for file in long marked big-endian flagged nan; do
        refuses 1 "$file.dat: .*another layout" mlt-atmos "${SUN[@]}" --opacity "$file.dat"
    done
    refuses 1 'cannot be blended' mlt-atmos "${SUN[@]}" --opacity "$table,$DATA/opacity/GN93hz"
}
