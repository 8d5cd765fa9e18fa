# Models for MOOG, Turbospectrum and SIR, and awkward files of TLUSTY, Kurucz, RH 1.5D and HDF5.
# The toy.* files hold one atmosphere with log g = 4.3, whose z and rho toy.sir states.
load helpers

# is_the_toy FILE [OPTIONS...]
is_the_toy() {
    flux-avg "$@" >means.txt
    [ "$(col T means.txt | wc -l)" -eq 40 ]
    close "$(col T means.txt | sed -n 1p)" 11105.1 1e-5
    close "$(col T means.txt | tail -n 1)" 4709.2 1e-5
    close "$(col rho means.txt | sed -n 1p)" 2.7755e-7 0.01
    close "$(col rho means.txt | tail -n 1)" 2.8891e-9 0.01
    close "$(col z means.txt | tail -n 1) - ($(col z means.txt | sed -n 1p))" "736.25e5 + 243.96e5" 0.01
    close "$(key g means.txt)" 19953 0.001
}

# moog TYPE TITLE WAVELENGTH ROW: the toy, with each row printed by an awk expression.
moog() {
    printf '%s\n%s\nNTAU      40\n%b' "$1" "$2" "${3:+$3\n}"
    paste <(sed 1d "$CASES/toy.sir" | tac) <(sed -n 4,43p "$CASES/toy.moog") |
        awk 'function lg(x) { return log(x) / log(10) }
             { tau = 10 ^ $1; T = $2; pe = $3; z = 1e5 * $9; p = $10; rho = $11; m = $12; ne = $15; kappa = $16
               print '"$4"' }'
    printf '     1.5\nNATOMS    1  %s\n 26.0 7.5\nNMOL      0\n' "${MH:-0.0}"
}

@test "models for MOOG, Turbospectrum and SIR are known by their content" {
    is_the_toy <"$CASES/toy.moog"
    [ "$(key teff means.txt)" = 5600 ]
    is_the_toy <"$CASES/toy.interpol"
    is_the_toy --logg 4.3 <"$CASES/toy.sir"
    sed "s/'pp/'sph/; s/\$/\r/" "$CASES/toy.interpol" | is_the_toy
}

@test "every type of MOOG's is read, with its rules for logarithms and electrons" {
    moog KURUCZ '' '' 'm, T, p, ne, kappa, 0, 0' | is_the_toy
    close "$(MH=-1.0 moog KURUCZ '' '' 'm, T, p, ne, kappa' | flux-avg | key metals)" "0.00134 / (0.7381 + 0.2485 + 0.00134)" 1e-6
    moog KURTYPE 'no facts' 5000 'm ",", T ",", p ",", pe' | is_the_toy
    moog KUR-PADOVA '5600/4.30/-1.0' 5000 'tau, T, kappa, ne, p, rho' | is_the_toy
    moog begn '#T= 5600,[g]=4.30' '' 'tau, T, lg(p), lg(pe), 1.26, kappa' | is_the_toy
    moog NEWMARCS 'Teff=5600 log g=4.3' 5000 'tau, T, pe, p, rho, 1e5, kappa' | is_the_toy
    moog WEBMARCS 'logg 4.3' 5000 'NR, lg(tau), lg(tau), -z, T, pe, p' | is_the_toy
    moog WEB2MARC 'a star' 5000 'NR, lg(tau), T, lg(pe), lg(p), m' | is_the_toy
    moog NEXTGEN 'a star' 12000 'tau, T, p, pe, rho, 1.26, 0, 0, kappa' | is_the_toy --logg 4.3
    moog GENERIC 'a star' 5000 'lg(tau), T, p, lg(ne)' >generic
    is_the_toy --logg 4.3 generic
    refuses 1 'give --logg' flux-avg generic
}

@test "a model for SIR may lack z, p and rho, and its velocity is a redshift" {
    awk 'NR > 1 { $6 = 2e4; $9 = $10 = $11 = 0 } 1' "$CASES/toy.sir" >zeros
    cut -d ' ' -f 1-8 zeros >eight
    for file in zeros eight; do
        flux-avg $file >means.txt 2>said.txt
        grep -q "assumed: the Sun's gravity" said.txt
        [ "$(col T means.txt | wc -l)" -eq 40 ]
        close "$(col rho means.txt | sed -n 1p)" 2.7755e-7 0.05
        close "$(rh-run --steps 0 $file | col uz | sed -n 20p)" -2e4 1e-3
    done
    [ "$(cat eight eight | dt-audit --summary | col model | wc -l)" -eq 2 ]
}

@test "such a model that is cut gets one line" {
    for kind in moog interpol sir; do
        head -n 30 "$CASES/toy.$kind" | head -c -45 >cut.$kind
        refuses 1 "cut.$kind:30: .*cut short" dt-audit cut.$kind
    done
    head -n 43 "$CASES/toy.moog" >cut.moog
    refuses 1 'cut.moog:43: .*cut short' dt-audit cut.moog
}

@test "a few layers out of balance do not set the gravity of a TLUSTY model" {
    close "$(flux-avg "$CASES/toy.tlusty" | key g)" 19953 0.001
}

@test "the fields of Kurucz's table may touch, or overflow" {
    printf '%s\n' '# mu = 1.3' '# z rho T' {0..7}'e5 2.47804488195e-08 6309.5734448' >gas.txt
    sed 's/\(\.[0-9]\{5\}\)[0-9]\{4\}\.[0-9]*$/\1********/' "$CASES/kurucz-like.ross" >stars.ross
    for table in "$CASES/kurucz-like.ross" stars.ross; do
        close "$(dt-audit --opacity "$table" gas.txt | col ell | sed -n 1p)" "1 / (0.1 * 2.478045e-8)" 1e-3
    done
}

# rh FILE STATEMENTS: 3 x 2 columns, as the Python statements leave x, y, z and T.
rh() {
    "$PYTHON" - "$1" <<END
import sys, h5py, numpy as np
x, y, z = np.arange(3) * 1e5, np.arange(2) * 1e5, np.linspace(5e5, -5e4, 12)[None]
one = np.ones((1, 3, 2, 12))
T, n = one * np.linspace(4500, 8000, 12), one * np.geomspace(2e21, 1.5e23, 12)
$2
with h5py.File(sys.argv[1], "w") as f:
    f.update(z=z, temperature=T, hydrogen_populations=n[None], electron_density=n / 1e4)
    if x is not None:
        f.update(x=x, y=y)
END
}

@test "the columns of RH 1.5D are a box only where they have one z, and x and y in metres" {
    need_hdf5
    need_python h5py
    steps() { dt-audit --summary --logg 4.4 "$1" | col dt_sharp; }
    rh box.h5 ''
    rh shared.h5 'z = one * z'
    [ "$(steps shared.h5)" = "$(steps box.h5)" ]
    rh one.h5 'x = None; T = T[:, :1, :1]; n = n[:, :1, :1]'
    for x in 'np.arange(3)' 'np.full(3, np.nan)' 'np.full(3, 9.96921e36)' 'np.zeros(3)' 'x / 1e6' None; do
        rh loose.h5 "x = $x"
        [ "$(steps loose.h5 | uniq -c | xargs)" = "6 $(steps one.h5)" ]
    done
    rh own.h5 'z = one * z; z[0, 2, 0] *= 2; T[0, 2, 0] += 100'
    flux-avg --each --logg 4.4 own.h5 >means.txt
    [ "$(rows 'v("z") > 49e6 && (v("T") < 4501 || abs(v("T") - 4600) < 1) { printf "%.0f:%.0f ", v("z") / 1e5, v("T") }' means.txt)" = \
        "500:4500 500:4500 500:4500 500:4500 1000:4600 500:4500 " ]
}

@test "HDF5's soft and external links are followed, and a broken one is named" {
    need_hdf5
    need_python h5py
    mkdir in
    "$PYTHON" - <<END
import h5py, numpy as np
kappa = np.full(12, 7.0)
h5py.File("in/other.h5", "w")["k"] = kappa
for name, link in dict(hard=kappa, soft=h5py.SoftLink("/raw/k"), external=h5py.ExternalLink("other.h5", "k")).items():
    with h5py.File(f"in/{name}.h5", "w") as f:
        f.update({"z": np.arange(12) * 1e6, "rho": np.full(12, 1e-7), "T": np.full(12, 8e3), "raw/k": kappa,
                  "kappa": link, "notes": h5py.SoftLink("/nowhere")})
END
    for kind in hard soft external; do
        close "$(dt-audit in/$kind.h5 | col ell | sed -n 1p)" "1 / 7e-7" 1e-9
    done
    rm in/other.h5
    refuses 1 'external.h5: kappa is a link whose target is missing' flux-avg in/external.h5
}
