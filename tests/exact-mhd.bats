# Magnetohydrodynamics against theory and Athena++, on coarser grids than tests/validate/mhd.sh has.
load helpers
load solver
load exact/common
load exact/mhd

@test "all three waves and a circularly polarised one converge" {
    for kind in fast alfven slow circular; do
        holds "$(order mhd_wave 16 $kind 1) > 2.8 && $(order mhd_wave 8 $kind 2) > 1.9"
    done
    holds "$(mhd_wave 12 circular 3) < 0.06"
}

@test "Brio and Wu's tube is that of Athena++ along each axis" {
    for axis in z x y; do
        read -r rho field < <(brio_wu 100 $axis)
        holds "$rho < 0.01 && $field < 0.016"
    done
}

@test "Orszag and Tang's vortex has the energies of Athena++, and its symmetry" {
    read -r kinetic magnetic _ asymmetry < <(orszag_tang 64)
    close "$kinetic" 0.044339 0.02
    close "$magnetic" 0.059211 0.02
    holds "$asymmetry < 1e-9 && $(largest 'v("div_b")' series.txt) < 1e-13"
}

@test "an advected loop keeps as much as in Athena++, and stays in its plane" {
    read -r kept across astray < <(field_loop 32 2)
    holds "$kept > 0.8241 && $kept < 1"
    holds "$across < 1e-12 && $astray < 0.002"
}

@test "a blast at beta = 0.001 needs no floor" {
    read -r kinetic gain _ asymmetry added < <(magnetic_blast 64)
    close "$kinetic" 12.899 0.03
    close "$gain" 7.687 0.03
    holds "$asymmetry < 1e-9 && $added == 0 && $(change energy series.txt) < 1e-12"
}

@test "a force-free field decays at eta k^2, and heats the gas" {
    read -r rate heat < <(resistive_decay 32 1 0.1)
    close "$rate" 1 0.005
    close "$heat" 1 0.005
}

@test "the MRI grows within 2% of theory" {
    for case in "1 1 16:0.4" "4 4 16:0.968"; do
        read -r rate theory < <(mri "${case%:*}" "${case#*:}")
        close "$rate" "$theory" 0.02
    done
}

@test "a magnetic shearing wave follows linear theory" {
    holds "$(magnetic_shearing_wave 24) < 0.04"
}
