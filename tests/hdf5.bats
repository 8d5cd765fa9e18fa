# HDF5 files, written and read by every program and by h5py.
load helpers

need_hdf5() {
    rh-run --steps 0 -o state.h5 "$REFERENCE/transfer-3d.txt" 2>why && return
    grep -q 'built without HDF5; install' why
    skip 'built without HDF5'
}

@test "a state reads back from HDF5 to the bit, from a file or a pipe" {
    need_hdf5
    rh-run --steps 0 "$REFERENCE/transfer-3d.txt" | rh-run --steps 1 | grep -v history >expected
    rh-run --steps 1 state.h5 | grep -v history | cmp - expected
    dd if=state.h5 status=none | rh-run --steps 1 | grep -v history | cmp - expected
    star=(mlt-atmos --teff 9000 --logg 4 --mu 0.9)
    "${star[@]}" --format hdf5 | dt-audit | grep -v history | cmp - <("${star[@]}" | dt-audit | grep -v history)
}

@test "a cut file, or a second table, is refused" {
    need_hdf5
    head -c 20000 state.h5 >part.h5
    refuses 1 'part.h5: .*cut short' dt-audit part.h5
    refuses 1 'holds one table' mlt-atmos --teff 9000,10000 --logg 4 -o two.h5
    [ ! -e two.h5 ]
}

@test "h5py and the XDMF file find the fields, and a file from h5py is a state" {
    need_hdf5
    need_python h5py
    rh-run --steps 0 "$REFERENCE/transfer-3d.txt" >state.txt
    mlt-atmos --teff 9000,10000 --logg 4 | dt-audit --summary -o summary.h5
    "$PYTHON" - <<'END'
import h5py, numpy as np, xml.etree.ElementTree as xml

text, f = np.genfromtxt("state.txt", names=True), h5py.File("state.h5")
shape = tuple(len(set(text[axis])) for axis in "zyx")
assert f["T"].shape == shape and np.array_equal(f["T"][...].ravel(), text["T"])
assert f["rho"].attrs["units"] == "g/cm3" and f.attrs["format_version"] == 1
assert f.attrs["opacity"] == 0.34 and f.attrs["ray-bc"] == "S:0" and len(f.attrs["history"]) == 1
items = list(xml.parse("state.xmf").iter("DataItem"))
assert len(items) == len(text.dtype.names)
for item in items:
    name, path = item.text.split(":")
    assert h5py.File(name)[path].shape == tuple(map(int, item.get("Dimensions").split()))
assert list(h5py.File("summary.h5")["teff"]) == [9000, 10000]

def save(name, temperature, **attributes):
    with h5py.File(name, "w") as own:
        own["x"], own["y"], own["z"] = f["x"][...], f["y"][...], f["z"][...] / 1e5
        own["z"].attrs["units"] = np.bytes_("km")
        own.create_dataset("density", data=f["rho"][...], dtype="f4", compression="gzip")
        own["T"] = temperature
        own.attrs.update(attributes)

save("own.h5", f["T"][...], mu=1.25, upwind=True)
save("nan.h5", f["T"][...] * np.nan)
save("shape.h5", f["T"][1:])
save("newer.h5", f["T"][...], format_version=2)
END
    rh-run --steps 0 own.h5 >own.txt
    [ "$(key mu own.txt) $(key upwind own.txt)" = '1.25 true' ]
    cmp <(col z own.txt) <(col z state.txt)
    close "$(col rho own.txt | tail -n 1)" "$(col rho state.txt | tail -n 1)" 1e-7
    refuses 1 'T\[0, 0, 0\] is NaN' dt-audit nan.h5
    refuses 1 'T does not have the shape' dt-audit shape.h5
    refuses 1 'format version is 2' dt-audit newer.h5
}
