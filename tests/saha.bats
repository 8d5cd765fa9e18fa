# Ionisation in the solver. tests/unit/eos.c holds the equation of state itself against theory.
load helpers

# wave AMPLITUDE [X [POINTS]]: half-ionised hydrogen in a periodic box of 1 Mm, with a sine in u_z.
wave() {
    printf '# scheme = centred\n'
    printf '# eos = saha\n# hydrogen = %s\n# metals = 0\n# bc = p\n# opacity = 1\n' "${2:-1}"
    awk -v a="$1" -v n="${3:-64}" 'BEGIN { OFMT = "%.17g"; print "z rho T uz"
        for (k = 0; k < n; k++) print k * 1e8 / n, 1e-8, 1e4, a * sin(atan2(0, -1) * 2 * k / n) }'
}

# The ionised fraction x of pure hydrogen solves x^2 / (1 - x) = K.
K='(2.4146830e15 * 1e6 * exp(-15.780328) * 1.00794 * 1.66053907e-24 / 1e-8)'
X="(2 / (1 + sqrt(1 + 4 / $K)))"
RT='(8.314462618e11 / 1.00794)'

@test "the pressure follows the Saha equation" {
    close "$(wave 0 | rh-run --steps 0 | col p | tail -n 1)" "1e-8 * $RT * (1 + $X)" 1e-6
}

@test "sound travels at the speed that Gamma1 gives" {
    local y="($X * (1 - $X))" gamma1 speed
    gamma1="(5 + $y * 18.280328^2) / (3 + $y * (1.5 + 17.280328^2))"
    speed="sqrt($gamma1 * $RT * (1 + $X))"
    wave 1 | rh-run --radiation off --dt 0.25 --t-end 20 >end
    close "$(col uz end | sed -n 17p)" "cos(2 * atan2(0, -1) * $speed * 20 / 1e8)" 1e-5
}

# drift POINTS OPTION...: the change of energy per unit area as a strong wave decays in gas with
# helium. Its kinetic energy starts at rho a^2 L / 4 = 1e10.
drift() {
    wave 2e5 0.7 "$1" | rh-run --nu 3e12 --dt 0.1 --t-end 50 --series series --overwrite "${@:2}" >end
    col energy series | awk 'NR == 1 { first = $1 } END { printf "%.6g\n", $1 - first }'
}

@test "the gas conserves energy as it ionises and recombines" {
    holds "abs($(drift 64 --radiation off)) < 1e-6 * 1e10"
    holds "$(col uz end | sort -g | tail -n 1) < 1.9e5"
}

@test "with rays, explicit or implicit, the error in energy falls as their second order" {
    for radiation in explicit implicit; do
        close "$(drift 32 --radiation $radiation) / $(drift 64 --radiation $radiation)" 4 0.1
    done
}
