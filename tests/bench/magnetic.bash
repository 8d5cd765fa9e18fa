# shellcheck shell=bash disable=SC2153
# The section of run.sh that measures runs with a magnetic field.
# shellcheck source=../exact/common.bash
source "$ROOT/tests/exact/common.bash"
# shellcheck source=../exact/mhd.bash
source "$ROOT/tests/exact/mhd.bash"

plage() {
    develop narrow 1 --keep-model --nx 32 --ny 32 --lx 2304km
    rh-run --bz 200 --t-end 60min --series plage.series --series-every 10 -o plage.h5 narrow.h5 2>/dev/null
    against_peer "32 x 32 x 72, 200 G" plage "32 * 32 * 72" "$(RUNS=. mean_step plage 0.5)" \
        "$(dt-audit --code muram --summary plage.h5 2>/dev/null | col dt_code)" plage.h5
}

# Orszag and Tang's vortex, which is the same all along y, at t = 0.1.
vortex() {
    local precision
    vortex_state 64 | unlit --t-end 0.1 | unlit --ny 64 --ly 1 --steps 0 -o vortex.h5
    for precision in double single; do
        unlit --precision $precision --steps 1 --series vortex.series --overwrite vortex.h5 -o $precision.h5
        against_peer "a vortex on 64^3, $precision" vortex 64^3 "$(col dt vortex.series | tail -n 1)" \
            "$(dt-audit --code athena --code-settings radiation=none --summary vortex.h5 | col dt_code)" \
            --radiation off $precision.h5
    done
}

magnetic() {
    heading "Magnetic fields, one core" us/point "s a second" "x sooner"
    plage
    vortex
    heading "The small Sun with 200 G on 256^3" "" bytes/pt ""
    repeats=1 watch rh-run --nx 256 --ny 256 --nz 256 --steps 4 plage.h5 -o /dev/null 2>/dev/null
    # shellcheck disable=SC2154
    line "refining, stepping and writing" "" "$(calc "$bytes / 256^3")" ""
}
