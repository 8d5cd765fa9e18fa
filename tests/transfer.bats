# Radiative transfer in the centred scheme. tests/unit/rays.c covers every ray set and boundary.
load helpers
load solver

rh-run() { command rh-run --scheme centred "$@"; }

SIGMA=5.670374419e-5

@test "Q_rad and F_rad equal the Pencil Code's in 1-D and 3-D" {
    for name in transfer-1d transfer-3d; do
        rh-run --steps 0 "$REFERENCE/$name.txt" >out.txt
        holds "$(gap Q_rad out.txt "$REFERENCE/$name.txt") < 1e-9"
        holds "$(gap F_rad out.txt "$REFERENCE/$name.txt") < 1e-9"
    done
}

# response N OPACITY OPTIONS...: the cooling rate of a small sine with k = 1, over c_gamma / ell.
response() {
    column "$1" 6.283185307179586 "bc=p opacity=$2" 1 "1e4 * (1 + 1e-6 * sin(z))" |
        rh-run --steps 0 "${@:3}" >sine.txt
    awk "BEGIN { printf \"%.12g\", -($(mode Q_rad 6.283185307179586 sin sine.txt)) / (16e10 * $SIGMA * $2) }"
}

@test "two rays cool at the Eddington rate of their set, from thin to thick" {
    for ell in 1e-4 0.03 1 30 1e8; do
        close "$(response 256 "$(awk "BEGIN { print 1 / $ell }")")" "$ell^2 / 3 / (1 + $ell^2)" 2e-4
    done
}

@test "many Gauss angles cool at Spiegel's exact rate" {
    close "$(response 256 1 --angles 16)" 0.214602 1e-4
}

@test "the rays converge at second order or better" {
    coarse=$(response 16 1) fine=$(response 32 1)
    holds "abs($coarse - 1 / 6) > 3.9 * abs($fine - 1 / 6)"
}

@test "a small sine decays at gamma times that rate where the gas has no time to move" {
    column 64 6.283185307179586e8 "bc=p opacity=10 mu=0.5" 1e-9 "1e6 * (1 + 1e-6 * sin(k * z))" >in.txt
    rate=$(awk "BEGIN { printf \"%.12g\", 16 * $SIGMA * 1e18 * 10 / (1.5 * 8.314462618e7 / 0.5) / 6 }")
    for path in explicit implicit; do
        rh-run --radiation $path --dt "$(awk "BEGIN { print 0.02 / $rate }")" --steps 50 in.txt >out.txt
        close "$(mode T 6.283185307179586e8 sin out.txt)" "exp(-1)" 2e-3
    done
}

# grey TAU: q in T^4 = (3/4) Teff^4 (tau + q), at that depth in grey.txt.
grey() {
    rows "{ miss = abs(v(\"tau\") - $1) }
          NR == 1 || !seen || miss < least {
              seen = 1; least = miss; q = v(\"T\")^4 / (0.75 * 1e15 / $SIGMA) - v(\"tau\")
          }
          END { print q }" grey.txt
}

# An atmosphere from optical depth 10 to 1e-4, so vast that it reaches radiative equilibrium before
# it can move.
relax() {
    column 1201 1.201e20 "opacity=1e11 flux=1e15 bc=a2 ray-bc=F:0" "1e-29 * exp(-z / 1e19)" \
        "(0.75e15 / $SIGMA * (10 * exp(-z / 1e19) + 0.8))^0.25" |
        rh-run --radiation implicit --t-end 1e-3 "$@" >grey.txt 2>/dev/null
}

@test "a grey atmosphere relaxes to Hopf's function" {
    relax --angles 16
    close "$(grey 0)" 0.577350 2e-3
    close "$(grey 1)" 0.698539 2e-3
    close "$(grey 8)" 0.710446 2e-3
}

@test "with two rays and nothing entering, the grey q is 1" {
    relax
    close "$(grey 1)" 1 1e-3
}

# A hot spot at (X, 4) in cold, thin gas.
spot() {
    awk -v at="$1" 'BEGIN {
        print "# x y z rho T\n# opacity = 1e-3\n# rays = 14\n# ray-bc = 0"
        for (z = 0; z < 12; z++) for (y = 0; y < 4; y++) for (x = 0; x < 9; x++)
            print x, y, z, 1, x == at && z == 4 ? 1e4 : 100
    }' | rh-run --steps 0
}

@test "a beam crosses a periodic side, and shifting the gas shifts Q_rad" {
    spot 7 >near.txt
    spot 3 >middle.txt
    at() { rows "v(\"x\") == $1 && v(\"y\") == 0 && v(\"z\") == $2 { print v(\"Q_rad\") }" "$3"; }
    holds "$(at 2 8 near.txt) > 1000 * abs($(at 1 8 near.txt))"
    for x in 0 2 3 7; do
        close "$(at $x 8 near.txt)" "$(at $(((x + 5) % 9)) 8 middle.txt)" 1e-9
    done
}

@test "hold starts as S-F, and keeps what entered then" {
    rh-run --steps 0 "$REFERENCE/hot-star.txt" >fixed.txt
    rh-run --steps 0 --ray-bc S+F:hold "$REFERENCE/hot-star.txt" >held.txt
    holds "$(gap F_rad held.txt fixed.txt) < 1e-12"
    rh-run --t-end 20ks held.txt >later.txt
    [ "$(key held-top later.txt)" = "$(key held-top held.txt)" ]
    holds "$(gap T later.txt held.txt) < 1e-3"
}

@test "a star with a thick bottom gets the boundary F, which holds its flux" {
    mlt-atmos --teff 69000 --g 2.7e4 --opacity electron-scattering --z-min -100Mm --z-max 30Mm >in.txt
    rh-run --t-end 600 in.txt >out.txt
    [ "$(key ray-bc out.txt)" = F:hold ]
    holds "$(gap T out.txt in.txt) < 1e-4"
    close "$(first F_rad out.txt)" "$SIGMA * 69000^4" 1e-4
    run -0 --separate-stderr rh-run --steps 0 --ray-bc S+F:hold in.txt
    # shellcheck disable=SC2154
    [[ $stderr == *"too thick for S+F"* ]]
}

@test "a half disc with a mirror is the upper half of a whole one" {
    disc-structure --sigma 70 --heating 100 --omega 0.012 --z-heat 1Mm --opacity disc \
        --isothermal 9km/s --z-min -2Mm --z-max 2Mm --nz 65 --nu 5e10 >whole.txt
    { grep '^#' whole.txt | grep -v 'end\|history\|bc =\|dz =' && rows 'v("z") >= 0' whole.txt; } >half.txt
    for grid in "" "--nx 4 --ny 4 --rays 22"; do
        # shellcheck disable=SC2086
        rh-run $grid --dt 0.2 --steps 100 whole.txt >out.txt
        { head -n 1 out.txt && rows 'v("z") > -1' out.txt; } >upper.txt
        # shellcheck disable=SC2086
        rh-run $grid --dt 0.2 --steps 100 half.txt >out.txt
        [ "$(key ray-bc out.txt)" = mirror:0 ]
        for name in rho T uz F_rad; do holds "$(gap $name out.txt upper.txt) < 1e-10"; done
    done
}

@test "a ray set must suit the grid" {
    refuses 2 '14 rays do not suit a 1-D grid' rh-run --steps 0 --rays 14 "$REFERENCE/hot-star.txt"
    refuses 2 'no set of 5 rays' rh-run --steps 0 --rays 5 "$REFERENCE/hot-star.txt"
    refuses 2 'angles are for 1-D' rh-run --steps 0 --angles 3 --nx 8 "$REFERENCE/hot-star.txt"
    rh-run --steps 0 "$REFERENCE/hot-star.txt" | rh-run --nx 4 --ny 4 --steps 1 >box.txt
    [ -z "$(key rays box.txt)" ]
}
