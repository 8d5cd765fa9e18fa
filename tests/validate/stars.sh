#!/bin/bash
# 3-D stars from Teff, g and [Fe/H] alone, beside the means of the Stagger grid (Magic et al. 2013).
# Eight run on the default grid, and are compared from log tau = -3 to 1. Six more complete the set
# to which the mixing length is fitted, and for speed have 48 x 48 columns. The last two, on 32 x 32,
# are stars whose cooling limits explicit codes. Means are over the last third.
#
# Usage: stars.sh [TEFF...]. Without arguments, or STARS, it runs them all. The default grid takes
# about an hour of one core for a star. With SMALL=1 the first eight take minutes: they have half its
# resolution, and two thirds of its width.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=surfaces.bash
source "$ROOT/tests/validate/surfaces.bash"

picked=${*:-${STARS:-}}

is_picked() {
    [[ -z $picked || $picked == *$1* ]]
}

# star TEFF LOGG [OPTIONS...]: runs it with the options in `grid`, and sets the steps beside the
# paper's rule for its envelope.
star() {
    name=star-$1-$2
    mlt-atmos --teff "$1" --logg "$2" "${@:3}" >model.txt
    local options=("${grid[@]}")
    if [ -n "${SMALL:-}" ] && [ ${#grid[@]} = 0 ]; then
        options=(--nx 32 --lx "$(small_width model.txt)")
    fi
    surface "$name" model.txt --dims 3 "${options[@]}" --crossings 12 \
        --snapshot-every "$(calc "1.2e3 * $1 / 10 ^ $2")" 2>messages.txt
    local finest explicit taken
    finest=$(flux-avg "$RUNS/$name.h5" | rows 'n++ && (!least || v("z") - z < least) { least = v("z") - z }
                                               { z = v("z") } END { print least }')
    explicit=$(rh-run --radiation explicit --steps 0 --series explicit.txt --overwrite "$RUNS/$name.h5" \
        -o last.h5 2>messages.txt && col dt explicit.txt)
    taken=$(mean_step "$name" 0.67)
    heading "Teff = $1, log g = $2 ${*:3}"
    compare Teff "$1" "$(teff_of "$name" 0.67)" 0.01
    report "step, beside the paper's rule" \
        "$(dt-audit --summary --dims 3 --dz "$finest" --tau-max 1e4 model.txt | col dt_paper)" "$taken"
    report "step, beside an explicit one" "$explicit" "$taken"
}

# Leaves the last star's means on planes in means.txt, and on surfaces of depth in levels.txt.
average() {
    local from
    from=$(calc "0.67 * $(col time "$RUNS/$name.series" | tail -n 1)")
    flux-avg --from "$from" --on tau --levels 1e-4,1e-3,1e-2,0.1,1,10 "$RUNS/$name"/*.h5 >levels.txt
    flux-avg --from "$from" "$RUNS/$name"/*.h5 >means.txt
}

# on_level LOG_TAU COLUMN
on_level() {
    rows "abs(log(v(\"tau\")) / log(10) - ($1)) < 0.01 { print v(\"$2\") }" levels.txt
}

# deep P(1) T_DEEP: T_DEEP is - where it is not known.
deep() {
    report "p at tau = 1" "$1" "$(on_level 0 p)"
    [ "$2" = - ] ||
        compare "T at 100 times Stagger's p there" "$2" "$(where p "$(calc "100 * $1")" T means.txt)" 0.04
}

# The rows at the mean photosphere, over the finest.
coarseness() {
    rows "n++ { dz = v(\"z\") - z; if (!least || dz < least) least = dz; if (z < $(on_level 0 z)) here = dz }
          { z = v(\"z\") } END { print here / least }" means.txt
}

# Stagger's metal-poor stars have [alpha/Fe] = 0.4.
grid=()
while read -r teff logg feh t4 t3 t2 t1 t0 t_1 p1 t_deep; do
    is_picked "$teff" || continue
    composition=()
    [ "$feh" = 0 ] || composition=(--feh "$feh" --alpha-fe 0.4)
    star "$teff" "$logg" "${composition[@]}" </dev/null
    average </dev/null
    report "T at log tau = -4" "$t4" "$(on_level -4 T)"
    compare "T at log tau = -3" "$t3" "$(on_level -3 T)" 0.05
    compare "T at log tau = -2" "$t2" "$(on_level -2 T)" 0.03
    compare "T at log tau = -1" "$t1" "$(on_level -1 T)" 0.03
    compare "T at log tau = 0" "$t0" "$(on_level 0 T)" 0.03
    compare "T at log tau = 1" "$t_1" "$(on_level 1 T)" 0.03
    deep "$p1" "$t_deep"
    compare "tau at the top, under 1e-5" 0 "$(col tau means.txt | tail -n 1)" 1e-5
    compare "rows at tau = 1, over the finest" 1 "$(coarseness)" 0.3
done <<END
5769 4.44 0 4363 4552 4770 5123 6214 8727 1.05e5 17396
4516 4.5 0 3350 3510 3663 4069 4952 7016 1.80e5 15712
6918 4.5 0 5102 5367 5665 6117 7371 10128 4.96e4 -
4023 1.5 0 3000 3193 3360 3642 4426 6405 3.98e3 -
5500 4.5 -1 4172 4335 4441 4842 5936 8030 2.24e5 -
4985 2.5 -2 3702 3875 4076 4449 5297 7177 3.43e4 -
6442 4.0 -2 4583 4879 5207 5634 6780 9342 5.52e4 -
5780 4.44 -3 3525 4032 4596 5155 6112 8049 2.76e5 -
END

grid=(--nx 48)
while read -r teff logg t0 t_1 p1 t_deep; do
    is_picked "$teff" || continue
    star "$teff" "$logg" </dev/null
    average </dev/null
    compare "T at log tau = 0" "$t0" "$(on_level 0 T)" 0.04
    compare "T at log tau = 1" "$t_1" "$(on_level 1 T)" 0.04
    deep "$p1" "$t_deep"
done <<END
6483 4.5 6929 9622 7.24e4 19269
5481 5.0 5961 8253 2.46e5 17086
5993 4.0 6414 9044 5.00e4 18549
5001 3.5 5423 7821 3.82e4 16091
4998 3.0 5405 7701 1.98e4 16698
4569 2.0 4957 7098 6.03e3 18259
END

grid=(--nx 32)
! is_picked 8000 || star 8000 4.3
! is_picked 12000 || star 12000 8 --hydrogen 1 --metals 0
