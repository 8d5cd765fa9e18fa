# The shifted rays of the conservative scheme, where neighbouring cells differ greatly.
load helpers
load solver
load exact/common

# darkest "NX NY NZ" DEPTH [OPTION]...: the least J, over the cold gas's B, where hot clumps of that
# optical depth to a row lie in cold, transparent gas. The cells are eight times as wide as high.
darkest() {
    local nx ny nz
    read -r nx ny nz <<<"$1"
    box "$1" "$((8 * nx)) $((8 * ny)) $nz" "mu=0.6 g=0 opacity=1 ray-bc=0:0" \
        "hot = sin(0.7 * x + 0.4 * y) * sin(0.9 * z) > 0.6; rho = hot ? $2 : 1e-4; T = hot ? 1e5 : 1e4" |
        conservative --steps 0 "${@:3}" |
        rows "{ J = (v(\"T\")^4 + v(\"Q_rad\") / (4 * $SIGMA * v(\"rho\"))) / 1e16
                if (!n++ || J < least) least = J } END { print least }"
}

@test "thin gas beside dense, hot gas sees positive light" {
    for depth in 0.03 0.3 3 300; do
        holds "$(darkest "16 1 16" $depth) > 0"
        holds "$(darkest "12 10 16" $depth) > 0"
        holds "$(darkest "12 10 16" $depth --precision single) > 0"
    done
}

# Shifted rays would conduct this wave at half the rate. On N cells the differences of diffusion
# give (sin(pi / N) / (pi / N))^2 of -div F = -(16 sigma T^3 / 3 kappa rho) k^2 dT.
@test "opaque planes over an imposed flux conduct a short wave sideways, and carry that flux" {
    for case in "x:8 1 12" "y:4 8 12"; do
        box "${case#*:}" "8 8 12" "$UNITS g=0 flux=1e-9 ray-bc=F:0" \
            "T = (1 + 4e-3 * sin(pi * ${case%:*} / 4) + 0.75 * 100 * 1e-9 / $SIGMA * (12 - z))^0.25" |
            conservative --opacity 100 --steps 0 --keep-model >lit.txt 2>said.txt
        close "$(rows "v(\"z\") < 8 { sum += v(\"Q_rad\") * sin($TURN * v(\"${case%:*}\") / 8); n++ }
                       END { print 2 * sum / n }" lit.txt)" "-4 * $SIGMA / 300 * 4e-3 * (2 - sqrt(2))" 1e-3
        holds "$(largest '(v("z") < 8) * (v("F_rad") / 1e-9 - 1)' lit.txt) < 1e-3"
    done
}
