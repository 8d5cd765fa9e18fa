#!/bin/bash
# The sharp rule of the conservative scheme, beside the limit that --find-dt measures, and in columns
# that run free.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=../sharp-rule.bash
source "$ROOT/tests/sharp-rule.bash"

# beside NAME OPTIONS...
beside() {
    rh-run --scheme conservative --find-dt "${@:2}" >found.txt 2>messages.txt
    compare "$1" "$(col dt_measured found.txt)" "$(col dt_sharp found.txt)" 0.05
}

heading "The paper's states" measured
for name in hot-star hot-disc cold-disc; do beside $name "$REFERENCE/$name.txt"; done

heading "Realistic stars" measured
for star in 3800:5 4500:4.5 4500:2 5500:5 5777:4.44 6500:4 8000:4.3 9000:7 12000:8 20000:4; do
    mlt-atmos --teff "${star%:*}" --logg "${star#*:}" >star.txt
    beside "$star, a column" star.txt
    beside "$star, a box at rest" --nx 8 star.txt
    ((${star%:*} < 20000)) || continue
    rh-run --dims 2 --nx 32 --crossings 5 star.txt >box.txt 2>messages.txt
    beside "$star, convecting" box.txt
done

heading "Free columns"
runs=0 misses=0
for star in 3200:4 3500:1 4000:3 5000:3.5 5200:7 6000:2 6000:9 7000:4.2 7500:3 10000:8; do
    for physics in "--physics paper --eos saha" "--physics realistic"; do
        # shellcheck disable=SC2086
        mlt-atmos --teff "${star%:*}" --logg "${star#*:}" $physics >star.txt 2>messages.txt
        dt=$(dt-audit --scheme conservative --summary star.txt 2>messages.txt | col dt_sharp)
        runs=$((runs + 1))
        [ "$(free_run 0.95 "$dt" star.txt) $(free_run 1.05 "$dt" star.txt)" = "quiet unstable" ] ||
            misses=$((misses + 1))
    done
done
compare "whose limit is over 5% off, of $runs" 0 $misses 0
