# The examples of convection, on small grids.
load helpers
load solver

@test "a small convective disc carries heat outward, and balances its books" {
    "$ROOT/examples/convective-disc.sh" --nx 32 --nz 64 --nu 1e12 --t-end 20ks --snapshot-every 500
    close "$(last mass series.txt)" "$(first mass series.txt)" 1e-5
    outward() {
        rows "abs(abs(v(\"z\")) - 6e7) < 2e7 { s += v(\"$1\") / v(\"F_heat\"); n++ } END { print s / n }" fluxes.txt
    }
    holds "$(outward F_enth) > 0.5 && $(outward F_kin) < 0 && $(outward F_D) > 0"
    close "$(outward F_tot)" 1 0.15
    close "$(last F_rad fluxes.txt) - $(first F_rad fluxes.txt)" 2e10 0.1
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
