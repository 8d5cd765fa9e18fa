#!/bin/bash
# The limit of the step in the hot star, also with slow light, and in the reference discs.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

heading "Reference states: the limit in s" independent
while read -r name limit paper; do
    rh-run --find-dt "$REFERENCE/$name.txt" >found.txt
    compare "$name, measured" "$limit" "$(col dt_measured found.txt)" 0.01
    compare "$name, sharp rule" "$limit" "$(col dt_sharp found.txt)" 0.05
    compare "$name, the paper's rule" "$paper" "$(col dt_paper found.txt)" 0.002
done <<EOF
hot-star 4.746e-3 4.075e-3
cold-disc 1.085 0.694
hot-disc 0.1197 0.0641
EOF

heading "Table 4: the limit in ms with slow light" paper
"$EXAMPLES/slow-light.sh" "$REFERENCE/hot-star.txt" >light.txt
rows '{ print v("c_light") / 1e5, 1e3 * v("dt_measured"), 1e3 * v("dt_sharp") }' light.txt |
    paste - <(printf '%s\n' "4.7 4.746" "4.8 4.81" "3.5 3.58" "0.95 0.957") >table4.txt
while read -r c measured _ paper _; do
    compare "c = $c km/s, measured" "$paper" "$measured" 0.04
done <table4.txt
heading "The same" independent
while read -r c measured sharp _ limit; do
    compare "c = $c km/s, measured" "$limit" "$measured" 0.02
    compare "c = $c km/s, sharp rule" "$limit" "$sharp" 0.2
done <table4.txt

heading "The hot star from mlt-atmos, after 56.4 s" paper
"$EXAMPLES/hot-star.sh" >star.txt
compare "T at the bottom" 110000 "$(col T star.txt | sed -n 1p)" 0.02
report "T at the top" 62000 "$(col T star.txt | tail -n 1)"
compare "limit in s, measured" 4.7e-3 "$(rh-run --find-dt star.txt | col dt_measured)" 0.05
compare "problem (1 is A)" 1 "$(dt-audit --summary star.txt | col problem)" 0
