# The examples of convection, on small grids.
load helpers
load solver
load photoconvection

# bats test_tags=long
@test "a small convective disc carries heat outward, and balances its books" {
    # The flux swings widely from one snapshot to the next. With 180, its mean scatters by 1%.
    "$ROOT/examples/convective-disc.sh" --nx 32 --nz 64 --nu 1e12 --snapshot-every 70
    close "$(last mass series.txt)" "$(first mass series.txt)" 1e-5
    outward() {
        rows "abs(abs(v(\"z\")) - 6e7) < 2e7 { s += v(\"$1\") / v(\"F_heat\"); n++ } END { print s / n }" fluxes.txt
    }
    holds "$(outward F_enth) > 0.5 && $(outward F_kin) < 0 && $(outward F_D) > 0"
    close "$(outward F_tot)" 1 0.15
    close "$(last F_rad fluxes.txt) - $(first F_rad fluxes.txt)" 2e10 0.1
}

# bats test_tags=long
@test "the paper's sheared disc runs with no safeguard, and resumes" {
    local disc=("$ROOT/examples/convective-disc.sh" -c "$ROOT/examples/convective-disc-3d.conf"
        --nx 8 --ny 8 --nz 32 --snapshot-every 2ks)
    "${disc[@]}" --t-end 16ks
    "${disc[@]}" --t-end 18ks
    [ "$(key time final.txt) $(key shear final.txt) $(key nu final.txt)" = "18000 1.5 5000000000" ]
    close "$(last mass series.txt)" "$(first mass series.txt)" 1e-5
    holds "abs($(last energy_error series.txt)) + $(last floor_energy series.txt) < 1e-3 * 2e10 * 18e3"
    # On so few columns the work of the shear adds much to the heating of 2e10.
    close "$(rows 'v("time") > 10e3 { lost += v("luminosity"); gained += v("heating") } END { print lost / gained }' series.txt)" 1 0.05
}

# shellcheck disable=SC2154 # atmosphere sets stretch
# So few columns overrate the growth; make validate has its convergence.
# bats test_tags=long
@test "sound waves near Eddington's limit grow where linear theory says, and only there" {
    atmosphere 0.95 24
    holds "$(measured_growth 2 12 500e3) > $(linear_growth 2) && $(linear_growth 2) > 1e-5"
    atmosphere 0.9 24
    holds "$(linear_growth 1 0.5) < 1e-8 && $(measured_growth 1 8 300e3) * $stretch < 1e-6"
}

@test "a column that radiation all but lifts keeps its model's pressure" {
    for ratio in 0.95 0.99; do
        atmosphere $ratio 48
        rh-run --scheme conservative --crossings 1 model.txt >column.txt
        close "$(first p column.txt)" "$(first p model.txt)" 0.01
        close "$(first T column.txt)" "$(first T model.txt)" 0.01
    done
}

@test "the photoconvection example steps at the acoustic limit" {
    "$ROOT/examples/photoconvection.sh" --nx 16 --nz 96 --t-end 1ks
    holds "$(last step series.txt) < 40"
    close "$(last luminosity series.txt)" "5.670374419e-5 * 69000^4" 0.01
}

@test "the granulation example starts with the Sun's flux" {
    need_data
    "$ROOT/examples/granulation.sh" "$DATA/opacity/g98.7.02.tron" "$DATA/opacity/GN93hz" \
        --nx 16 --lx 0.5Mm --t-end 1 --series series.txt >patch.txt
    close "($(first luminosity series.txt) / 5.670374419e-5)^0.25" 5778 0.05
}
