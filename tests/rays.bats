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
