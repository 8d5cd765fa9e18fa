# The plain command's real star: where its envelope holds, and what each option does to it.
load helpers

SUN=(--teff 5777 --logg 4.44)

# at_tau TAU COLUMN FILE: a column at that optical depth, interpolated in the logarithms.
at_tau() {
    rows "v(\"tau\") < $1 && !done++ {
              print below * (v(\"$2\") / below) ^ (log($1 / deeper) / log(v(\"tau\") / deeper)) }
          { below = v(\"$2\"); deeper = v(\"tau\") }" "$3"
}

bottom() {
    rows "!n++ { print v(\"$1\") }" "$2"
}

body() {
    grep '^[^#]' "$@"
}

# The mean Sun of the Stagger grid has p = 1.05e5 and T = 6214 K at tau = 1, where mu is 1.3.
@test "the plain Sun has the real photosphere, and nothing of the centred scheme" {
    mlt-atmos "${SUN[@]}" >sun.txt 2>said.txt
    [ ! -s said.txt ]
    close "$(at_tau 1 rho sun.txt)" "1.05e5 * 1.3 / (8.314e7 * 6214)" 0.15
    [ "$(key shock sun.txt) $(key upwind sun.txt)" = "0 false" ]
    [ "$(mlt-atmos "${SUN[@]}" --scheme centred | key shock)" = 4 ]
    [ "$(mlt-atmos "${SUN[@]}" --physics paper | key shock)" = 4 ]
}

# MESA's table of DB atmospheres has T = 27193 K at tau = 25.
@test "a white dwarf has no metals unless asked, and says so" {
    mlt-atmos --teff 20000 --logg 8 --hydrogen 0 >db.txt 2>said.txt
    close "$(at_tau 25 T db.txt)" 27193 0.07
    [ "$(key metals db.txt)" = 0 ]
    grep -q 'assumed: a white dwarf, with no metals' said.txt
    grep -q '^# note: assumed: a white dwarf, with no metals' db.txt
    mlt-atmos --teff 20000 --logg 8 --hydrogen 0 --metals 0.02 >polluted.txt 2>said.txt
    [ ! -s said.txt ]
    holds "$(at_tau 25 T polluted.txt) > 1.2 * 27193"
}

@test "each star of a sweep has its own composition" {
    mlt-atmos --teff 12000 --logg 8,4,7.5 >stars.txt
    { mlt-atmos --teff 12000 --logg 8 --hydrogen 1 --metals 0
      mlt-atmos --teff 12000 --logg 4
      mlt-atmos --teff 12000 --logg 7.5 --hydrogen 1 --metals 0; } | body | cmp - <(body stars.txt)
    [ "$(grep -c '^# note: assumed.*no metals' stars.txt)" -eq 2 ]
    [ -z "$(mlt-atmos --teff 12000 --logg 8 --physics paper --eos saha | key metals)" ]
}

# bats test_tags=long
@test "a photosphere outside the range of the gas or of the geometry is refused" {
    refuses 1 'photosphere.*g/cm3 where it is so cool' mlt-atmos --teff 5000 --logg 8 --hydrogen 0 --metals 0
    refuses 1 'photosphere.*plane-parallel' mlt-atmos --teff 3000 --logg -4 --no-radiation-pressure
}

# A red supergiant has at most 40 Msun, and so at log g = -0.3 at most 1480 Rsun.
@test "an envelope ends before its gas is too dense or its depth too great" {
    mlt-atmos --teff 3500 --logg 5 >dwarf.txt
    holds "$(bottom rho dwarf.txt) > 0.5 && $(bottom rho dwarf.txt) <= 1"
    mlt-atmos "${SUN[@]}" --eos saha >sun.txt
    holds "$(bottom rho sun.txt) > 0.005 && $(bottom rho sun.txt) <= 0.01"
    mlt-atmos --teff 3500 --logg -0.3 >giant.txt 2>said.txt
    holds "-($(bottom z giant.txt)) < 1480 / 4 * 6.957e10 && $(bottom tau giant.txt) > 1000"
    grep -q 'ends early.* scale heights under the photosphere: a plane-parallel' said.txt
    close "$(bottom p <(mlt-atmos --teff 3500 --logg -0.3 --physics paper))" 1e14 1e-6
}

@test "a bottom that is named beyond the range is not reached, and the advice works" {
    mlt-atmos --teff 3500 --logg 5 --p-bottom 1e16 >dwarf.txt 2>said.txt
    holds "$(bottom rho dwarf.txt) <= 1"
    grep -q 'ends early.* to 1 g/cm3' said.txt
    for star in "5777 4.44" "3500 5" "3500 -0.3"; do
        build=(mlt-atmos --teff "${star% *}" --logg "${star#* }")
        refuses 1 'z-min is too deep' "${build[@]}" --z-min -1000Rsun
        "${build[@]}" --z-min "$(sed 's/.* //' refused.err)" >star.txt
    done
}

# bats test_tags=long
@test "dwarfs, giants and white dwarfs reach below the box of a run" {
    mlt-atmos --teff 4000:40000:1000 --logg 4,4.5 >stars.txt 2>said.txt
    [ ! -s said.txt ]
    [ "$(grep -c '^# end' stars.txt)" -eq 74 ]
    {
        mlt-atmos --teff 3000 --logg 0,1,5
        mlt-atmos --teff 4000,5000,8000 --logg 1.5,2.5
        mlt-atmos --teff 8000,60000 --logg 7,9
    } >>stars.txt
    rows 'v("z") < z || !n++ { p = v("p"); found = 0 }
          { z = v("z"); dense += v("rho") > 1 }
          z > 0 && !found++ { stars++; shallow += log(p / v("p")) < 5.3 }
          END { exit dense || shallow || stars != 87 }' stars.txt
}

@test "an option that could have no effect is refused" {
    refuses 2 'only with --convection mlt' mlt-atmos "${SUN[@]}" --convection none --mixing-length 2
    refuses 2 'only with --convection mlt' mlt-atmos "${SUN[@]}" --convection adiabatic --xi 2
    refuses 2 'replaces iota' mlt-atmos "${SUN[@]}" --iota 2 --mixing-length 2
    refuses 2 'p-bottom has no effect' mlt-atmos "${SUN[@]}" --z-min -1Mm --p-bottom 1e9
    refuses 2 'opacity-boost' mlt-atmos "${SUN[@]}" --boost-tau 3
    refuses 2 'is grey' mlt-atmos "${SUN[@]}" --opacity 0.3 --bands 4
    refuses 2 'from 1 to 16' mlt-atmos "${SUN[@]}" --bands 17
    for option in flux heating z-heat alpha omega shear; do
        refuses 2 "leave out.*$option" mlt-atmos "${SUN[@]}" "--$option" 1
    done
}

# bats test_tags=long
@test "an option of the envelope changes its rows" {
    mlt-atmos "${SUN[@]}" | body >plain.txt
    for option in metals=0.00017 hydrogen=0.6 mu=1 eos=saha mixing-length=1 convection=adiabatic \
        t-top=4000 p-top=1 p-bottom=1e8 opacity-boost=2 c-light=1e9 no-radiation-pressure; do
        mlt-atmos "${SUN[@]}" "--$option" | body >changed.txt
        run -1 cmp -s changed.txt plain.txt
    done
}

@test "what only a run feels is said to be for the run, and reaches it" {
    mlt-atmos "${SUN[@]}" --bands 4 --t-floor 3000 >sun.txt 2>said.txt
    grep -q 't-floor = 3000 goes into the header' said.txt
    [ -n "$(rh-run --steps 1 sun.txt | key band-sorting)" ]
}

@test "a band table with gas that is not solar is named, by any program" {
    need_data
    bands=(--opacity "$DATA/surface/kappa_4_band.dat")
    mlt-atmos "${SUN[@]}" "${bands[@]}" >sun.txt 2>said.txt
    [ ! -s said.txt ]
    mlt-atmos "${SUN[@]}" "${bands[@]}" --metals 0.00017 >poor.txt 2>said.txt
    grep -q 'kappa_4_band.dat: .*metals = 0.00017.*solar' said.txt
    rh-run --steps 1 poor.txt >end.txt 2>said.txt
    [ "$(grep -c 'metals = 0.00017.*solar' said.txt)" -eq 1 ]
}

@test "a failed star costs only that star" {
    run -1 mlt-atmos --teff 5000,2000,90000,6000 --logg 4 -o stars.txt
    [[ $output == *"teff = 2000, g = 10000: too cool"* && $output == *"left out teff = 90000"* ]]
    [ "$(key teff stars.txt | xargs)" = "5000 6000" ]
    run -1 mlt-atmos --teff 2000,2100 --logg 4 -o stars.txt
    [ "$(key teff stars.txt | xargs)" = "5000 6000" ]
    refuses 2 'limit' mlt-atmos --teff 3000:73000:1 --g 1000:73000:1
}
