# Implicit radiation in the centred scheme. gas.bats has its order and its sound waves.
load helpers
load solver

rh-run() { command rh-run --scheme centred "$@"; }

STAR=$REFERENCE/hot-star.txt

mean_iterations() {
    rows 'v("step") > 0 { s += v("iterations"); n++ } END { print s / n }' "$1"
}

@test "after a 3% kick the two paths agree" {
    scaled T "1 + 0.03 * exp(-(z / 5e8)^2)" "$STAR" >star.txt
    scaled T "1 + 0.03 * cos(z / 3e7)" "$REFERENCE/hot-disc.txt" >disc.txt
    for case in "star.txt --ray-bc S+F:hold --t-end 30" "disc.txt --t-end 30" \
        "star.txt --ray-bc S+F:hold --t-end 5 --nz 64 --nx 8 --noise 1km/s" \
        "star.txt --ray-bc S+F:hold --t-end 5 --angles 2"; do
        for path in explicit implicit; do
            # shellcheck disable=SC2086
            rh-run $case --radiation $path >$path.txt 2>/dev/null
        done
        holds "$(gap T implicit.txt explicit.txt) < 1e-3"
    done
}

@test "by default the hot star takes the acoustic step, and a fixed step stays explicit" {
    rh-run --t-end 600 --series s.txt "$STAR" >out.txt
    holds "$(last step s.txt) < 200"
    rh-run --dt 1ms --steps 3 --series s.txt "$STAR" >out.txt
    [ "$(most iterations s.txt)" = 0 ]
}

@test "auto stays explicit where that is cheaper" {
    rh-run --t-end 200 --series s.txt "$REFERENCE/cold-disc.txt" >auto.txt
    rh-run --t-end 200 --radiation explicit "$REFERENCE/cold-disc.txt" >explicit.txt
    same auto.txt explicit.txt
}

@test "iterations stay bounded from thin to thick gas and as the grid is refined" {
    for bottom in -10Mm -100Mm -1000Mm; do
        mlt-atmos --teff 69000 --g 2.7e4 --opacity electron-scattering --z-min $bottom --z-max 20Mm \
            --nz 512 >in.txt
        for grid in "--nx 8 --nz 256" "--nx 64" "--nx 8 --ny 6 --nz 256 --rays 14"; do
            # shellcheck disable=SC2086
            rh-run $grid --radiation implicit --noise 1e4 --steps 3 --series s.txt in.txt >out.txt
            holds "$(mean_iterations s.txt) <= 4 * 10"
        done
    done
}

@test "a very stiff sine decays without ringing, and keeps its heat" {
    column 64 1e9 "bc=p opacity=10 mu=0.5" 1e-9 "1e6 * (1 + 0.5 * sin(k * z))" >in.txt
    rh-run --radiation implicit --t-end 1ms --series s.txt in.txt >out.txt
    holds "$(last step s.txt) < 100"
    rows 'v("step") > 0 && (v("T_max") > hottest * 1.001 || v("T_min") < coldest * 0.999) { exit 1 }
          { hottest = v("T_max"); coldest = v("T_min") }' s.txt
    close "$(last T_min s.txt)" 1e6 1e-4
    close "$(last T_max s.txt)" 1e6 1e-4
}

@test "a solve that fails is retried with a shorter step" {
    column 64 1e9 "bc=p opacity=10 mu=0.5" 1e-9 "1e5 * exp(3 * sin(k * z))" >in.txt
    rh-run --radiation implicit --t-end 1ms --series s.txt in.txt >out.txt
    holds "$(most retries s.txt) > 0"
    close "$(last energy s.txt)" "$(first energy s.txt)" 1e-4
}

@test "a tighter tolerance gives a smaller error" {
    scaled T "1 + 0.03 * exp(-(z / 5e8)^2)" "$STAR" >in.txt
    rh-run --t-end 0.05 --dt 1e-5 in.txt >exact.txt 2>/dev/null
    rh-run --t-end 0.05 --radiation implicit --tolerance 1e-6 in.txt >out.txt 2>/dev/null
    holds "$(gap T out.txt exact.txt) < 1e-6"
}
