# --format multi3d, rh and moog: the layouts that those codes read, and the way back.
load helpers

# Fully ionised hydrogen on 4 x 3 x 8 points, with velocities that tell each point's place.
box() {
    printf '# physics = realistic\n# eos = mixture\n# hydrogen = 1\n# metals = 0\n# g = 1e4\n'
    awk 'BEGIN { print "x y z rho T ux uy uz"
        for (k = 0; k < 8; k++) for (j = 0; j < 3; j++) for (i = 0; i < 4; i++)
            print i * 1e7, j * 2e7, k * 3e6, 1e-11 / 2 ^ k, 30000 + 100 * i + 10 * j + k,
                1e5 * (1 + i), 1e5 * (11 + j), 1e5 * (21 + k) }' >rows.txt
    cat rows.txt
}

# at TAU COLUMN [OPTIONS...] FILE
at() {
    flux-avg --on tau --levels "$1" "${@:3}" 2>/dev/null | col "$2"
}

@test "Multi3D gets n_e, T, the velocity in km/s and rho as floats, x fastest and the top first" {
    box | rh-run --steps 0 --scheme centred --bc p --format multi3d -o atm
    [ "$(wc -c <atm)" = $((6 * 96 * 4)) ]
    od -An -v -f -w4 atm | awk '{ n = NR - 1; i = n % 4; j = int(n / 4) % 3; k = 7 - int(n / 12) % 8
        rho = 1e-11 / 2 ^ k
        split(rho / 1.008 / 1.66053907e-24 " " 30000 + 100 * i + 10 * j + k " " 1 + i " " 11 + j " " 21 + k " " rho, want)
        if (($1 / want[int(n / 96) + 1] - 1) ^ 2 > (n < 96 ? 1e-3 : 1e-5) ^ 2) { print NR, $1; bad = 1 } }
        END { exit bad }'
    [ "$(awk '{ for (i = 1; i <= NF; i++) printf "%g ", $i }' atm.mesh)" = \
        '4 0 1e+07 2e+07 3e+07 3 0 2e+07 4e+07 8 2.1e+07 1.8e+07 1.5e+07 1.2e+07 9e+06 6e+06 3e+06 0 ' ]
}

@test "RH gets SI units, z fastest and the top first, and hydrogen by Saha and Boltzmann" {
    need_hdf5
    need_python h5py numpy
    box | rh-run --steps 0 --scheme centred --bc p --format rh --vturb 2km/s >box.h5
    mlt-atmos --teff 5777 --logg 4.44 --format rh -o sun.h5
    "$PYTHON" - <<'END'
import h5py
import numpy as np
from numpy.testing import assert_allclose as close

f = h5py.File("box.h5", "r")
i, j, k = np.meshgrid(range(4), range(3), range(7, -1, -1), indexing="ij")
assert f.attrs["has_B"] == 0 and f["snapshot_number"].shape == (1,)
assert f["hydrogen_populations"].shape == (1, 6, 4, 3, 8)
close(f["y"], [0, 2e5, 4e5])
close(f["z"], 3e4 * k[0, :1])
close(f["temperature"][0], 30000 + 100 * i + 10 * j + k)
for name, value in ("x", 1 + i), ("y", 11 + j), ("z", 21 + k), ("turbulent", 2):
    close(f["velocity_" + name][0], 1e3 * value)
close(f["hydrogen_populations"][0].sum(0), 1e-8 / 2.0**k / 1.008 / 1.66053907e-27, 1e-5)

f = h5py.File("sun.h5", "r")
n, t, ne = (f[name][0].squeeze() for name in ("hydrogen_populations", "temperature", "electron_density"))
assert "velocity_turbulent" not in f
close(n[1] / n[0], 4 * np.exp(-118352 / t), 1e-3)
close(n[5] * ne / n[0], 2.4147e21 * t**1.5 * np.exp(-157803 / t), 1e-3)
END
}

@test "a box comes back from RH's format, with its star" {
    need_hdf5
    box >box.txt
    rh-run --steps 0 --scheme centred --bc p --format rh -o box.h5 box.txt
    rh-run --steps 0 --scheme centred --bc p box.h5 >back.txt
    [ "$(key g back.txt) $(key hydrogen back.txt)" = '10000 1' ]
    paste <(rows '{ print v("x"), v("y"), v("z"), v("rho"), v("T"), v("ux"), v("uy"), v("uz") }' back.txt) \
        <(sed 1d rows.txt) | awk '{ for (c = 1; c <= 8; c++) bad += ($c - $(c + 8)) ^ 2 > 1e-10 * $c ^ 2 }
                                  END { exit bad || NR != 96 }'
}

@test "MOOG gets a KURUCZ model in hydrostatic equilibrium, which comes back" {
    star=(--teff 5500 --logg 4.5 --feh -1 --alpha-fe 0.4)
    mlt-atmos "${star[@]}" >star.txt
    mlt-atmos "${star[@]}" --format moog --vturb 1.5km/s >star.mod 2>said
    [ ! -s said ]
    # MOOG reads counts from column 11 on, and the microturbulence from the first 13.
    depths=$(sed -n 3p star.mod | cut -c 11- | tr -d ' ')
    holds "$depths <= 100"
    [ "$(sed -n 1p star.mod)" = KURUCZ ]
    close "$(sed -n "$((depths + 4))p" star.mod | cut -c -13)" 1.5e5 0
    [ "$(sed -n "$((depths + 5))p" star.mod | cut -c 11- | xargs)" = '9 -1.000' ]
    close "$(awk '$1 == "12.0" { print $2 }' star.mod)" '7.58 - 1 + 0.4' 1e-3
    sed -n "4,$((depths + 3))p" star.mod | awk '($3 / $1 / 10 ^ 4.5 - 1) ^ 2 > 1e-4 { exit 1 }'
    for depth in 1e-3 0.1 1 10; do
        close "$(at $depth T star.mod)" "$(at $depth T star.txt)" 1e-3
        close "$(at $depth rho star.mod)" "$(at $depth rho star.txt)" 5e-3
    done
    flux-avg star.mod >back.txt 2>said
    [ "$(key teff back.txt) $(key feh back.txt) $(key alpha-fe back.txt)" = '5500 -1 0.4' ]
    close "$(key metals back.txt)" "$(key metals star.txt)" 1e-4
}

# One column in two is 20% hotter, so that the mean heights and densities give other depths.
@test "MOOG gets the depths on which a box was averaged" {
    mlt-atmos --teff 5777 --logg 4.44 --z-min -0.4Mm --z-max 0.6Mm --nz 80 >sun.txt
    { grep '^# \(physics\|eos\|opacity\|g\|flux\) =' sun.txt
      echo x z rho T
      rows '{ for (i = 0; i < 4; i++) print i * 1e7, v("z"), v("rho"), v("T") * (1 + 0.2 * (i % 2)) }' sun.txt
    } >box.txt
    for scale in --on=tau --wavelength=500nm; do
        flux-avg --on tau $scale --format moog box.txt >mean.mod
        for depth in 0.01 1 3; do
            close "$(at $depth T $scale mean.mod)" "$(at $depth T $scale box.txt)" 2e-3
        done
    done
    rh-run --steps 0 --scheme centred --format moog box.txt >box.mod 2>said
    grep -q 'assumed: the box.s mean' said
    grep -q 'assumed: a microturbulence of 1 km/s' said
    close "$(at 1 T box.mod)" "$(at 1 T box.txt)" 2e-3
}

@test "what a code cannot take is refused, and a run's result is kept" {
    export TMPDIR=$PWD/scratch
    mkdir scratch
    disc=$REFERENCE/hot-disc.txt
    refuses 2 'give -o FILE' flux-avg --format multi3d "$disc"
    refuses 2 'without --format moog or rh' flux-avg --vturb 1km/s --format multi3d -o atm "$disc"
    refuses 2 'is for a model' rh-image --format moog "$disc"
    cp "$disc" atm.mesh
    refuses 2 'mesh would replace atm.mesh' flux-avg --format multi3d -o atm atm.mesh
    refuses 2 'one model' mlt-atmos --physics paper --teff 20000,30000 --logg 4 --format moog
    [ -z "$(ls scratch)" ]
    run -1 rh-run --steps 0 --scheme centred --bc e2 --format moog -o thin.mod <(box)
    [[ $output =~ optical\ depth.*kept\ in\ (.*)$ ]]
    [ "$(col T "${BASH_REMATCH[1]}" | wc -l)" = 96 ]
    [ ! -e thin.mod ]
}

@test "an ideal gas gets the electrons of the real one, and says so" {
    mlt-atmos --physics paper --teff 20000 --logg 4 --format multi3d -o atm 2>said
    grep -q 'assumed: those of the real gas' said
    holds "$(od -An -f -N4 atm) > 0"
}
