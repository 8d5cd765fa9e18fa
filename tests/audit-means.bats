# dt-audit's limits with the Planck and the Rosseland mean, against Eddington's rate of cooling,
# (16 sigma T^3 kappa_P / cv) k^2 / (k^2 + 3 rho^2 kappa_P kappa_R).
load helpers

# Uniform gas with mu = 1 and kappa_R = 1, which cools far faster than sound crosses a cell.
RHO=1e-9 T=1e5
THIN="16 * 5.670374e-5 * $T ^ 3 / (1.5 * 8.314463e7)"
RK3=2.5127

summary() {
    dt-audit --summary "${@:2}" | col "$1"
}

# gas DEPTH KAPPA_P: writes gas.txt, whose cells have that Rosseland depth.
gas() {
    printf '%s\n' 'T rho kappa kappa_planck' {1e4,1e6}' '{1e-10,1e-8}" 1 $2" >means.txt
    printf '# %s\n' 'mu = 1' 'g = 0' 'opacity = means.txt' 'bc = p' 'radiation-pressure = false' >gas.txt
    awk "BEGIN { print \"z rho T\"; for (k = 0; k < 16; k++) print k * $1 / $RHO, $RHO, $T }" >>gas.txt
}

@test "in uniform gas both limits are those of theory, from thin cells to thick" {
    # One angle has the cosine 1/2, so 4 stands for that 3; and the shortest wave has k = 2 / dz.
    for planck in 100 0.01; do
        for depth in 0.01 0.1 1 10; do
            gas $depth $planck
            dt-audit --summary --scheme conservative --angles 1 gas.txt >summary.txt
            close "$(col dt_planck summary.txt)" "$RK3 * (1 / $planck + $depth ^ 2) / ($THIN)" 0.02
            close "$(col dt_rosseland summary.txt)" "$RK3 * (1 + $depth ^ 2) / ($THIN)" 0.02
        done
    done
}

@test "in every explicit scheme thin gas cools by the Planck mean, and thick gas by the Rosseland mean" {
    for scheme in '--scheme conservative --dims 2' '--scheme centred' '--code pencil' '--code muram'; do
        for case in 1e-4:0.01 30:1; do
            gas "${case%:*}" 100
            # shellcheck disable=SC2086
            dt-audit --summary $scheme gas.txt >summary.txt
            [ "$(col dt_rosseland summary.txt)" = "$(col dt_sharp summary.txt)" ]
            close "$(col dt_planck summary.txt)" "${case#*:} * $(col dt_sharp summary.txt)" 0.04
        done
    done
    [ "$(summary dt_planck --code athena gas.txt)" = "$(summary dt_sharp --code athena gas.txt)" ]
}

@test "equal means give equal limits, and an opacity without a Planck mean gives 0" {
    gas 1 1
    close "$(summary dt_planck gas.txt)" "$(summary dt_sharp gas.txt)" 1e-6
    dt-audit --report gas.txt | tr -s ' \n' ' ' | grep 'Planck mean for emission and absorption it is about the same'
    [ "$(summary dt_planck --opacity 1 gas.txt)" = 0 ]
    dt-audit --report --opacity 1 gas.txt >report.txt
    run -1 grep Means report.txt
}

# bats test_tags=long
@test "a default star has one account of its three limits, in every code" {
    mlt-atmos --teff 5777 --logg 4.44 >sun.txt
    for case in radstep:bands muram:bands pencil:grey athena:grey; do
        audit=(--code "${case%:*}" --tau-max 1e4 sun.txt)
        dt-audit "${audit[@]}" >profile.txt
        dt-audit --summary "${audit[@]}" >summary.txt
        for limit in dt_planck dt_rosseland; do
            close "$(col $limit profile.txt | sort -g | head -n 1)" "$(col $limit summary.txt)" 1e-9
        done
        dt-audit --report "${audit[@]}" | grep "^Opacity .*${case#*:}"
    done
    # The grey run has a stratification of its own, which is nearly the same where the limit is.
    dt-audit --summary sun.txt >summary.txt
    close "$(col dt_rosseland summary.txt)" "$(summary dt_sharp --bands 1 sun.txt)" 0.1
    holds "$(col dt_planck summary.txt) < $(col dt_rosseland summary.txt) / 2"
    holds "$(summary dt_run --scheme centred sun.txt) > 0"
}
