# Runs that must work with no option to tune them.
load helpers
load solver
load exact/common
load exact/gas

HOT=(mlt-atmos --teff 69000 --g 2.7e4 --opacity electron-scattering --z-min -24Mm --z-max 36Mm)
SUN=(mlt-atmos --physics paper --teff 5772 --logg 4.44)

# sound OPTION...: a run that ends, with its budget closed within 0.1% of what it radiated.
sound() {
    rh-run --series s.txt --series-every 10 "$@" >out.txt
    holds "abs($(last energy_error s.txt)) < 1e-3 * $(last time s.txt) * $(mean 'v("luminosity")' s.txt)"
}

# still FILE OPTION...: such a run of a column, in which T and the flux stay within 3%.
still() {
    sound "$@"
    conservative --steps 0 "$1" >start.txt
    paste <(col T out.txt) <(col T start.txt) | awk 'NF != 2 || ($1 / $2 - 1)^2 > 0.03^2 { print; exit 1 }'
    holds "$(change luminosity s.txt) < 0.03"
}

# bats test_tags=long
@test "a disc whose corona is ionised by its alpha holds still" {
    disc-structure --physics paper --mass 1Msun --radius 1.42e10 --alpha 0.027 --teff 3784 --eos saha >disc.txt
    rh-run --crossings 10 --series s.txt disc.txt >out.txt
    [ "$(key scheme out.txt)" = conservative ]
    close "$(last luminosity s.txt)" "5.670374419e-5 * 3784 ^ 4" 0.03
}

@test "a hot spot in a periodic box keeps its energy" {
    rh-run --t-end 2000 --series s.txt "$CASES/spot.txt" >out.txt
    holds "$(change energy s.txt) < 1e-12"
}

@test "a pressure jump of 100 has the exact solution" {
    rh-run --radiation off --t-end 19 "$CASES/tube.txt" >out.txt
    p=$(awk 'BEGIN { printf "%.15g", 1e-7 * 1e4 * 8.314462618e7 / 0.6 }')
    holds "$(riemann_error out.txt z 1.66666666667 "1e-7 0 ${p}e2" "1e-7 0 $p" 5e8 5e8) < 0.005"
}

# bats test_tags=long
@test "an A star's column holds still" {
    mlt-atmos --teff 8500 --logg 4.4 >star.txt
    still star.txt --t-end 800
}

# bats test_tags=long
@test "an M dwarf gets a surface box, which holds still" {
    mlt-atmos --teff 3500 --logg 5 >star.txt
    still star.txt --t-end 1000
    holds "log($(first p out.txt) / $(last p out.txt)) < 15 && $(last tau out.txt) < 0.1"
}

# bats test_tags=long
@test "another code's Sun holds still" {
    still "$CASES/toy_sun.atlas" --t-end 543
    close "$(last luminosity s.txt)" "$SIGMA * 5777^4" 0.03
}

@test "a cold disc holds still" {
    disc-structure --omega 0.012 --sigma 10 --heating 20 --z-heat 1Mm >disc.txt
    still disc.txt --t-end 900
    close "$(last luminosity s.txt)" "$(last heating s.txt)" 0.03
}

@test "a run starts at its model's flux, or is refused" {
    "${SUN[@]}" | rh-run --steps 1 --series s.txt >out.txt
    close "$(first luminosity s.txt)" "$SIGMA * 5772^4" 0.01
    mlt-atmos --physics paper --teff 7000 --logg 0 >giant.txt
    refuses 1 'static diffusion cannot describe it' rh-run --steps 1 giant.txt
}

@test "the centred scheme says when a star lacks its flux, and refuses rows that lose its photosphere" {
    "${SUN[@]}" | rh-run --scheme centred --steps 0 >out.txt 2>said.txt
    grep -q "starts at 0.78 times its model's flux; .*--scheme conservative" said.txt
    "${HOT[@]}" | rh-run --scheme centred --steps 0 >out.txt 2>said.txt
    [ ! -s said.txt ]
    mlt-atmos --physics paper --teff 7000 --logg 0 >giant.txt
    run -1 rh-run --scheme centred --steps 0 giant.txt
    [[ $output == *"do not resolve its photosphere; give a --z-min"* ]]
    close "$(rh-run --scheme centred --steps 0 --z-min -1000Rsun giant.txt | last F_rad -)" "$SIGMA * 7000^4" 0.1
    # Here the opacity is to blame, and not the rows.
    "${SUN[@]}" | rh-run --scheme centred --steps 0 --opacity 1e-6 >out.txt
}

# bats test_tags=long
@test "the Sun convects in 2-D" {
    "${SUN[@]}" | sound --nx 64 --noise 0.1km/s --t-end 4000
    holds "$(last u_rms s.txt) > 5e4"
}

@test "no checkerboard grows on the coarse rows of a box" {
    "${SUN[@]}" | rh-run --nx 16 --noise 0.1km/s --t-end 600 >out.txt
    holds "$(rows '{ u[++n] = v("uz"); all += u[n]^2 }
                   n > 32 { odd += (u[n] - 2 * u[n - 16] + u[n - 32])^2 / 16 }
                   END { print sqrt(odd / all) }' out.txt) < 0.2"
}

@test "a cold alpha disc finishes in 2-D" {
    disc-structure --mass 1Msun --radius 1e10 --alpha 0.1 --teff 3000 | sound --nx 16 --noise 0.1km/s --t-end 1080
}

@test "--crossings gives each model of a sweep its own time" {
    for t in 1 4; do box "1 1 33" "1 1 33" "$UNITS bc=s" "T = 0.6 * $t" && printf '\n\n'; done |
        conservative --radiation off --crossings 3 >out.txt
    close "$(key time out.txt | sed -n 1p)" 96 1e-9
    close "$(key time out.txt | sed -n 2p)" 48 1e-9
}

@test "a relaxed run is refined without losing its mass, energy or flow" {
    "${SUN[@]}" | rh-run --nx 16 --noise 0.1km/s --t-end 600 --series coarse.txt >relaxed.txt
    rows=$(col z relaxed.txt | uniq | wc -l)
    sound --nx 32 --nz $((2 * rows)) --t-end 620 relaxed.txt
    [ "$(body out.txt | wc -l)" -eq $((64 * rows)) ]
    close "$(key dx out.txt)" "$(key dx relaxed.txt) / 2" 1e-12
    for case in mass:0.01 energy:0.01 u_rms:0.1; do
        close "$(first "${case%:*}" s.txt)" "$(last "${case%:*}" coarse.txt)" "${case#*:}"
    done
}
