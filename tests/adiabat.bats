# flux-avg's turbulent pressure, and the mixing length that it finds for a box.
load helpers

@test "the turbulent pressure is the momentum flux about the mean flow" {
    # rho = 1, 3 with uz = 7, -1 (times 1e-7 and 1e4) drift at 1, and leave (36 + 3 * 4) / 2.
    { printf '# opacity = 1\n# mu = 0.6\n# g = 1e4\nx z rho T uz\n'
      for z in 0 1 2 3; do
          printf '%se7 %se7 %se-7 6000 %se4\n' 0 $z 1 7 1 $z 3 -1 2 $z 1 7 3 $z 3 -1
      done
    } | flux-avg --bc open >means.txt
    close "$(col p_turb means.txt | sed -n 2p)" 240 1e-9
}

# upflows ALPHA: a box in which the rising gas has the adiabat of the Sun with that mixing length.
# Its rows are that envelope's from 1e9 to 1e10 dyn/cm2, and the sinking gas is 1% cooler.
upflows() {
    mlt-atmos --teff 5777 --logg 4.44 --mixing-length "$1" >sun.txt
    grep '^# \(physics\|eos\|opacity\|g\|flux\|radiation-energy\|bands\|history\)[ :]' sun.txt
    echo '# bc = open'
    echo x z rho T uz tau F_rad
    rows 'v("p") > 1e9 && v("p") < 1e10 { for (i = 0; i < 4; i++)
        printf "%g %.12g %.12g %.12g %g %g %.12g\n", i * 1e8, v("z"), v("rho"), v("T") * (1 - 0.01 * (i % 2)),
            i % 2 ? -1e4 : 1e4, v("tau"), 5.670374419e-5 * 5777 ^ 4 }' sun.txt
    echo '# end'
}

@test "the mixing length of a box is that of the envelope whose adiabat its upflows have" {
    for alpha in 1.3 2.4; do
        upflows $alpha | flux-avg >means.txt
        close "$(key mixing-length means.txt)" $alpha 2e-3
        close "$(key adiabat means.txt)" "$(rows 'v("p") < 1e10 && !n++ { print v("s") }' sun.txt)" 1e-5
    done
}

@test "a column, a closed box and a box whose bottom is stable have none" {
    upflows 2 >box.txt
    [ -z "$(flux-avg sun.txt | key mixing-length)" ]
    [ -z "$(flux-avg --bc e2 box.txt | key mixing-length)" ]
    flux-avg --opacity 1e-5 box.txt >means.txt
    [ -z "$(key mixing-length means.txt)" ]
    grep -q 'note: no mixing length gives this adiabat' means.txt
}
