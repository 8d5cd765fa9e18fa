# HDF5 files, written and read by every program and by h5py.
load helpers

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

@test "a file with a user block opens, also from a pipe or gzip, and while another holds its lock" {
    need_hdf5
    dt-audit state.h5 | grep -v history >expected
    same() {
        "$@" | grep -v history | cmp - expected
    }
    for size in 512 4096 262144; do
        { echo 'made by some tool' && head -c $((size - 18)) /dev/zero && cat state.h5; } >block.h5
        same dt-audit block.h5
        dd if=block.h5 status=none | same dt-audit
    done
    gzip <state.h5 >state.h5.gz
    same dt-audit state.h5.gz
    same flock --exclusive state.h5 dt-audit state.h5
}

@test "a missing filter is named, and an attribute's name stays on one line" {
    need_hdf5
    refuses 1 "needs the filter 'lzf'" rh-run --steps 0 "$CASES/lzf.h5"
    rh-run --steps 0 "$CASES/newline-key.h5" >once.txt
    run -1 grep -x '5 6 7' once.txt
    [ "$(rh-run --steps 0 once.txt | grep -c '^# "x?5 6 7?# y" = a$')" -eq 1 ]
}

@test "attributes count in any letter case, and an exact one wins" {
    need_hdf5
    need_python h5py
    "$PYTHON" - <<'END'
import h5py
with h5py.File("own.h5", "w") as f:
    f["Z"], f["rho"], f["T"] = range(8), [1e-7] * 8, [6000] * 8
    f["Z"].attrs["Units"] = "km"
    f.attrs.update({"G": 6.67e-8, "g": 100, "MU": 1.25, "Opacity_Boost": 2})
END
    rh-run --steps 0 own.h5 >own.txt
    [ "$(key g own.txt) $(key mu own.txt) $(key opacity-boost own.txt)" = '100 1.25 2' ]
    [ "$(col z own.txt | tail -n 1)" = 700000 ]
}

@test "a name that ParaView cannot follow gets a warning" {
    need_hdf5
    rh-run --steps 0 --nx 8 -o T=12:30.h5 "$REFERENCE/hot-star.txt" 2>messages
    [ "$(grep -c 'colon.*ParaView' messages)" -eq 1 ]
    mkdir a:b
    rh-run --steps 0 --nx 8 -o a:b/fine.h5 "$REFERENCE/hot-star.txt" 2>messages
    run -1 grep colon messages
}
