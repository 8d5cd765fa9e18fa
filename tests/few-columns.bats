# A few columns stand for a box that is spread from one.
load helpers

@test "they give the first step of the whole box, with or without radiation's energy" {
    local star
    for star in 5777:4.44 20000:4; do
        mlt-atmos --teff "${star%:*}" --logg "${star#*:}" --bands 1 >star.txt
        rh-run -q --dims 3 --nx 20 --ny 12 --steps 1 --series "series-$star.txt" -o /dev/null star.txt
        close "$(dt-audit --summary --dims 3 --nx 20 --ny 12 star.txt | col dt_run)" \
            "$(col dt "series-$star.txt" | tail -n 1)" 1e-6
    done
}

@test "at rest, their fastest mode has the limit that a long run measures" {
    local star
    for star in 4500:4.5 6000:4; do
        mlt-atmos --teff "${star%:*}" --logg "${star#*:}" --bands 1 | rh-run --nx 4 --ny 4 --find-dt >found.txt
        close "$(col dt_sharp found.txt)" "$(col dt_measured found.txt)" 0.02
    done
}
