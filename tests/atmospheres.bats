# Atmospheres that come without heights or without a density, in text, FITS and HDF5.
# shellcheck disable=SC2016 # quoted awk
load helpers

MIXTURE=(--hydrogen 0.693864 --metals 0)

model() {
    awk -v format="$1" -v names="${2:-}" -f "$ROOT/tests/isothermal.awk"
}

# isothermal ARGUMENT...: the audit has the layers of isothermal.awk, where H2 does not count.
isothermal() {
    dt-audit --scheme centred --z-min -1Mm "$@" | rows '
        { n++; tau = exp(-v("z") / 7.631098e7)
          if (abs(v("p") / (2e4 * tau) - 1) > 5e-3 || abs(v("ell") * tau / 7.631098e7 - 1) > 1e-2) exit 1
          if (abs(v("c_s") / 1.127763e6 - 1) > 2e-3) exit 1 }
        END { if (n < 50) exit 1 }'
}

need_fits() {
    need_python astropy
    printf 'SIMPLE  = T' | dt-audit 2>why || true
    ! grep -q 'built without FITS; install' why || skip 'built without FITS'
}

@test "heights follow from hydrostatic balance" {
    dt-audit --scheme centred --logg 4.44 --report "$CASES/no_height.txt" |
        grep 'z = -105 km to 714 km, tau = 100 to 1e-05'
    refuses 1 'tau gives one only with gravity; give --logg' dt-audit "$CASES/no_height.txt"
    sed '4{h;d};5G' "$CASES/no_height.txt" >bad.txt
    refuses 1 'bad.txt:5: tau is 0.0001, which repeats or is out of order' dt-audit --logg 4.44 bad.txt
}

@test "any scale of depth, with any measure of density, gives the same atmosphere" {
    for names in 'column_mass T rho p kappa' 'tau T rho p' 'lgTauR T rho p kappa' 'tau_500 T p n_e' \
        'tau T p Pe' 'z T n_H n_e kappa' 'column_mass T n_e tau' 'tau T p mu' 'p T rho kappa'; do
        echo "$names"
        model table "$names" | isothermal --logg 4 --no-radiation-pressure "${MIXTURE[@]}"
    done
    model table 'tau T p' | isothermal --logg 4 --no-radiation-pressure --mu 1.08955
}

@test "an electron density alone gives the density in LTE" {
    # Saha's equation for pure hydrogen: n_e^2 / n_H = 2.4147e15 T^1.5 exp(-157803 / T).
    awk 'BEGIN { print "z T n_e"; for (k = 0; k < 8; k++) print k, 9000, 1e14 }' |
        rh-run --steps 0 --hydrogen 1 --metals 0 2>messages | col rho >density
    close "$(head -n 1 density)" '1.6738e-24 * (1e14 + 1e28 / (2.4147e15 * 9000 ^ 1.5 * exp(-157803 / 9000)))' 5e-3
    grep 'assumed: LTE, to get rho from n_e' messages
}

@test "MULTI and RH atmospheres are read on each scale, with or without populations" {
    for format in multi multi-Mass multi-Tau multi-Height; do
        echo $format
        model $format | isothermal --teff 1 --opacity 0.5 "${MIXTURE[@]}"
    done
    model multi-Mass | sed 's/^  4.0$/4.0 6.96E5/; s/^  121$/121 8 0/; s/$/\r/' |
        isothermal --teff 1 --opacity 0.5 "${MIXTURE[@]}"
    for lines in 100 200; do
        model multi-Mass | sed -n "1,${lines}p" >part
        refuses 1 "part:$lines: .*cut short" dt-audit part
    done
}

@test "PHOENIX's FITS gives the star, its abundances and its heights; other tables are read too" {
    need_fits
    model table 'z tau T p rho Pe' >layers.txt
    "$PYTHON" - <<'END'
import numpy as np
from astropy.io import fits
from astropy.table import Table

t = np.genfromtxt("layers.txt", names=True)
star = fits.PrimaryHDU(header=fits.Header({"PHXTEFF": 100.0, "PHXLOGG": 4.0}))
layers = Table([t[c] for c in ("tau", "T", "p", "rho", "Pe")], names=("tau", "temp", "pgas", "rho", "pe"))
elements = Table(rows=[(100, "H", 12), (200, "He", 12 - np.log10(9))], names=("ID", "Element", "Abundance"))
fits.HDUList([star, fits.table_to_hdu(layers), fits.table_to_hdu(elements)]).writeto("star.fits")
fits.PrimaryHDU(np.ones(9), star.header).writeto("spectrum.fits")
Table([t["z"] / 1e5, t["T"], t["rho"], t["tau"]], names=("Z", "T", "RHO", "TAU"), units={"Z": "km"},
      meta={"LOGG": 4, "MU": 1.08955, "ALPHA": 0.4}).write("own.fits")
END
    isothermal star.fits
    gzip <star.fits | isothermal
    close "$(dt-audit star.fits | key hydrogen)" 0.693864 1e-5
    isothermal own.fits
    refuses 1 'image or a spectrum' dt-audit spectrum.fits
    head -c 8000 star.fits >part.fits
    refuses 1 'part.fits: .*cut short' dt-audit part.fits
}

@test "GYRE's HDF5 is a star" {
    need_hdf5
    dt-audit "$CASES/toy.gsm" >audit.txt
    close "$(key teff audit.txt)" 5777 1e-5
    close "$(key g audit.txt)" 27542 1e-4
    dt-audit --scheme centred --dz 5km --report "$CASES/toy.gsm" | grep 'Limit *31[67] ms'
}

@test "the HDF5 of RH 1.5D is a box, with z turned from its fastest direction to the slowest" {
    need_hdf5
    need_python h5py
    "$PYTHON" - <<'END'
import h5py, numpy as np

i, j, k = np.meshgrid(range(8), range(9), range(10), indexing="ij")
with h5py.File("rh.hdf5", "w") as f:
    f["x"], f["y"], f["z"] = np.arange(8) * 10.0, np.arange(9) * 10.0, [np.arange(10) * -10.0]
    f["temperature"] = [8000.0 + i + 10 * j + 100 * k]
    f["hydrogen_populations"] = [[1e20 + 0 * k, 2e20 + 0 * k]]
    f["velocity_z"] = [5.0 + 0 * k]
END
    rh-run --steps 0 --scheme centred --hydrogen 0.5 --opacity 1 rh.hdf5 | rows '
        { n++; if (abs(v("T") - 8000 - (v("x") + 10 * v("y") - 100 * v("z")) / 1000) > 1e-6) exit 1
          if (abs(v("rho") / (3e14 * 1.008 * 1.66054e-24 / 0.5) - 1) > 1e-5 || v("uz") > 500) exit 1 }
        END { if (n != 720) exit 1 }'
}
