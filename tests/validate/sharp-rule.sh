#!/bin/bash
# The sharp rule of the conservative scheme, beside the limit that --find-dt measures.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

# beside JUDGE NAME OPTIONS...
beside() {
    rh-run --scheme conservative --find-dt "${@:3}" >found.txt 2>messages.txt
    "$1" "$2" "$(col dt_measured found.txt)" "$(col dt_sharp found.txt)" 0.05
}

heading "The paper's states" measured
for name in hot-star hot-disc cold-disc; do beside compare $name "$REFERENCE/$name.txt"; done

heading "Realistic stars" measured
for star in 3800:5 4500:4.5 4500:2 5500:5 5777:4.44 6500:4 8000:4.3 9000:7 12000:8 20000:4; do
    mlt-atmos --teff "${star%:*}" --logg "${star#*:}" --physics realistic >star.txt
    beside compare "$star, a column" star.txt
    beside compare "$star, a box at rest" --nx 8 star.txt
    ((${star%:*} < 20000)) || continue
    rh-run --dims 2 --nx 32 --crossings 5 star.txt >box.txt 2>messages.txt
    beside compare "$star, convecting" box.txt
done
