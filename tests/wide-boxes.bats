# What is done differently on a wide box: the audit's mosaic, and planes that threads share.
load helpers

setup_file() {
    cd "$BATS_FILE_TMPDIR" || return
    mlt-atmos --teff 5777 --logg 4.44 --bands 1 |
        rh-run --dims 3 --nx 8 --ny 8 --lx 1600km --nz 30 --noise 1km/s --steps 40 -o corner.txt
    awk '/^#/ { if (!/^# (n[xy]|l[xy]) =/) print; next }
         { rest = $0; sub(/^[^ ]+ [^ ]+/, "", rest); plane[n++] = rest }
         n == 64 { for (j = 0; j < 24; j++) for (i = 0; i < 24; i++) print 2e7 * i, 2e7 * j plane[j % 8 * 8 + i % 8]
                   n = 0 }' corner.txt >wide.txt
}

# A box that is its own corner, repeated, has that corner's modes.
# bats test_tags=long
@test "the limit of a wide box is that of the rough corner which it repeats, for cooling or sound" {
    local opacity
    for opacity in continuum 1e-9; do
        close "$(dt-audit --summary --opacity $opacity "$BATS_FILE_TMPDIR/wide.txt" | col dt_sharp)" \
            "$(dt-audit --summary --opacity $opacity "$BATS_FILE_TMPDIR/corner.txt" | col dt_sharp)" 0.05
    done
}

@test "the means and the audit of a box do not depend on the number of threads" {
    local command
    for command in flux-avg "flux-avg --on tau" "dt-audit --summary"; do
        OMP_NUM_THREADS=1 $command "$BATS_FILE_TMPDIR/wide.txt" >one.txt
        OMP_NUM_THREADS=3 $command "$BATS_FILE_TMPDIR/wide.txt" >three.txt
        cmp one.txt three.txt
    done
}
