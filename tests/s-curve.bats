# The points of an S-curve, which threads solve from shots or from their neighbours.
load helpers

# bats test_tags=long
@test "where thin gas convects they are those of single discs, on any number of threads" {
    local ring=(--mass 1Msun --radius 1e10 --alpha 0.1) threads teff sigma
    for threads in 1 2; do
        OMP_NUM_THREADS=$threads disc-structure "${ring[@]}" --s-curve --teff 2800,3600 >"curve-$threads.txt"
    done
    cmp curve-1.txt curve-2.txt
    read -r teff sigma < <(rows 'v("teff") > 2900 { print v("teff"), v("sigma"); exit }' curve-1.txt)
    close "$sigma" "$(disc-structure "${ring[@]}" --teff "$teff" | key sigma)" 0.02
}
