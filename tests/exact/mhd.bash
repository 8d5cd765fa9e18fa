# Experiments with a magnetic field. GAUSS is the field for which B^2 / 2 is the energy density.

export GAUSS=3.5449077018110318

# unlit [OPTION]...: a run without radiation.
unlit() {
    conservative --radiation off "$@"
}

# apart FILE OTHER: the rms over rho, p, u and B of their L1 differences, as in Stone et al. (2008).
apart() {
    local print='{ printf "%.17g %.17g %.17g %.17g %.17g %.17g %.17g %.17g\n", v("rho"), v("rho") * v("T"),
        v("ux"), v("uy"), v("uz"), v("bx") / '$GAUSS', v("by") / '$GAUSS', v("bz") / '$GAUSS' }'
    paste <(rows "$print" "$1") <(rows "$print" "$2") |
        awk '{ for (c = 1; c <= 8; c++) off[c] += sqrt(($c - $(c + 8))^2) }
             END { for (c = 1; c <= 8; c++) sum += (off[c] / NR)^2; print sqrt(sum) }'
}

# oblique N 1|2|3|x|y SETTINGS STATEMENTS: a periodic box of one wavelength, which is 1. In 2-D and
# 3-D the wave crosses it obliquely, and x has 2 N cells; x and y are waves along those axes. The
# statements see the phase, and set the velocity u[] and the field b[] along the wave (1) and across
# it (2 and 3).
oblique() {
    local counts sizes normal
    case $2 in
    1) counts="1 1 $1" sizes="1 1 1" normal="0 0 1" ;;
    2) counts="$((2 * $1)) 1 $1" sizes="2.2360679774997897 1 1.1180339887498948" normal="1 0 2" ;;
    3) counts="$((2 * $1)) $1 $1" sizes="3 1.5 1.5" normal="1 2 2" ;;
    x) counts="$1 1 4" sizes="1 1 1" normal="1 0 0" ;;
    y) counts="4 $1 4" sizes="1 1 1" normal="0 1 0" ;;
    esac
    box "$counts" "$sizes" "$UNITS bc=p $3" "if (!set++) {
            split(\"$normal\", e); s = sqrt(e[1]^2 + e[2]^2 + e[3]^2); nx = e[1] / s; ny = e[2] / s; nz = e[3] / s
            s = sqrt(nx^2 + nz^2); px = s ? nz / s : 1; pz = s ? -nx / s : 0
            qx = ny * pz; qy = nz * px - nx * pz; qz = -ny * px
        }
        phase = 2 * pi * (nx * x + ny * y + nz * z); $4
        ux = u[1] * nx + u[2] * px + u[3] * qx; bx = $GAUSS * (b[1] * nx + b[2] * px + b[3] * qx)
        uy = u[1] * ny + u[3] * qy; by = $GAUSS * (b[1] * ny + b[3] * qy)
        uz = u[1] * nz + u[2] * pz + u[3] * qz; bz = $GAUSS * (b[1] * nz + b[2] * pz + b[3] * qz)"
}

# The background of Gardiner & Stone (2008) has c_s = 1 and these speeds.
declare -gA MHD_SPEEDS=([fast]=2 [alfven]=1 [slow]=0.5 [circular]=1)

# wave_state N KIND DIMS PERIODS: the exact wave after that many periods. The circularly polarised
# one is exact at any amplitude (Toth 2000).
wave_state() {
    local c=${MHD_SPEEDS[$2]} wave
    case $2 in
    fast | slow) wave="rho = 1 + a / $c; T = (0.6 + a / $c) / rho; u[1] = a
        for (m = 2; m <= 3; m++) { u[m] = -b[m] * a / ($c^2 - 1); b[m] -= $c * u[m] }" ;;
    alfven) wave="u[2] = a / 3; u[3] = -a * sqrt(8) / 3; b[2] -= u[2]; b[3] -= u[3]" ;;
    circular) wave="T = 0.1; b[2] = 0.1 * sin(phase); b[3] = 0.1 * cos(phase); u[2] = -b[2]; u[3] = -b[3]" ;;
    esac
    oblique "$1" "$3" "" "phase -= 2 * pi * $4; a = 1e-7 * sin(phase)
        T = 0.6; b[1] = 1; b[2] = sqrt(2); b[3] = 0.5; $wave"
}

# mhd_wave N KIND DIMS [OPTION]...: its error over its amplitude, after three quarters of a period.
mhd_wave() {
    wave_state "$1" "$2" "$3" 0 | unlit --t-end "0.75/${MHD_SPEEDS[$2]}" "${@:4}" >wave.txt || return
    wave_state "$1" "$2" "$3" 0.75 >exact.txt
    apart wave.txt exact.txt | awk -v kind="$2" '{ print $1 / (kind == "circular" ? 0.1 : 1e-7) }'
}

# brio_wu N z|x|y [OPTION]...: the L1 errors of rho and of the transverse field at t = 0.1, against
# the solution of Athena++ on 4000 cells. Sideways, a mirror image fills the period.
brio_wu() {
    local counts sizes across=x
    case $2 in
    z) counts="1 1 $1" sizes="1 1 1" ;;
    x) counts="$((2 * $1)) 1 4" sizes="2 1 1" across=y ;;
    y) counts="4 $((2 * $1)) 4" sizes="1 2 1" across=z ;;
    esac
    box "$counts" "$sizes" "$UNITS gamma=2 $([ "$2" = z ] || echo bc=p)" "at = $2 + 0.5 / $1; left = at < 0.5 || at > 1.5
        rho = left ? 1 : 0.125; T = left ? 1 : 0.8; b$2 = 0.75 * $GAUSS; b$across = (left ? 1 : -1) * $GAUSS" |
        unlit --t-end 0.1 --series series.txt --overwrite "${@:3}" >tube.txt || return
    rows "v(\"$2\") < 1 - 0.5 / $1 { print v(\"$2\") + 0.5 / $1, v(\"rho\"), v(\"b$across\") / $GAUSS }" tube.txt |
        awk 'NR == FNR { if (!/^#/) { rho[n + 0] = $1; b[n++] = $2 }; next }
             { i = $1 * n - 0.5; part = i - int(i); i = int(i); count++
               off += sqrt(($2 - rho[i] - part * (rho[i + 1] - rho[i]))^2)
               wrong += sqrt(($3 - b[i] - part * (b[i + 1] - b[i]))^2) }
             END { print off / count, wrong / count }' "$ROOT/tests/reference/brio-wu.txt" -
}

# potential N STATEMENT: awk statements that set the field of a 2-D box with square cells of size 1 / N
# from the potential a, which STATEMENT gives at the corner (cx, cz).
potential() {
    echo "for (m = 0; m < 4; m++) { cx = x + (m % 2 - 0.5) / $1; cz = z + (int(m / 2) - 0.5) / $1; $2; A[m] = a * $1 }
        bx_face = A[0] - A[2]; bz_face = A[1] - A[0]
        bx = bx_face + 0.5 * (A[1] - A[3] - bx_face); bz = bz_face + 0.5 * (A[3] - A[2] - bz_face)"
}

# vortex_state N: the start of Orszag and Tang's vortex.
vortex_state() {
    box "$1 1 $1" "1 1 1" "$UNITS bc=p" "rho = 25 / (36 * pi); T = 0.6; ux = -sin(2 * pi * z); uz = sin(2 * pi * x)
        $(potential "$1" 'a = -cos(4 * pi * cx) / (4 * pi) - cos(2 * pi * cz) / (2 * pi)')"
}

# orszag_tang N [OPTION]...: at t = 0.5, the mean kinetic and magnetic energies, the greatest density,
# and the largest departure of the density from its symmetry about the centre.
orszag_tang() {
    vortex_state "$1" | unlit --t-end 0.5 --series series.txt --overwrite "${@:2}" >vortex.txt || return
    echo "$(last kinetic series.txt) $(last magnetic series.txt) $(last rho_max series.txt) $(asymmetry "$1" vortex.txt)"
}

# asymmetry N FILE: of the density in a square, about its first point.
asymmetry() {
    rows "{ rho[n++] = v(\"rho\") } END { for (p = 0; p < n; p++) {
        a = abs(rho[p] / rho[($1 - p % $1) % $1 + $1 * (($1 - int(p / $1)) % $1)] - 1); if (a > most) most = a }
        print most + 0 }" "$2"
}

# field_loop N TIME [OPTION]...: a weak loop that crosses a box of 2 N x N cells diagonally once in unit
# time, and moves along y too (Gardiner & Stone 2005). Prints the part of its energy that it keeps, the
# largest by over its field, and how far its centre is from where it should be.
field_loop() {
    box "$((2 * $1)) 1 $1" "2 1 1" "$UNITS bc=p" "ux = 2; uz = uy = 1
        $(potential "$1" "a = 1e-3 * $GAUSS * (0.3 - sqrt((cx - 1)^2 + (cz - 0.5)^2)); if (a < 0) a = 0")" |
        unlit --t-end "$2" --series series.txt --overwrite "${@:3}" >loop.txt || return
    echo "$(rows '{ e = v("magnetic") } !n++ { first = e } END { print e / first }' series.txt)" \
        "$(largest "v(\"by\") / (1e-3 * $GAUSS)" loop.txt)" \
        "$(rows '{ e = v("bx")^2 + v("bz")^2; all += e; x += e * v("x"); z += e * v("z") }
            END { print sqrt((x / all - 1)^2 + (z / all - 0.5)^2) }' loop.txt)"
}

# magnetic_blast N [OPTION]...: gas at beta = 0.001 in a diagonal field, with 10^4 times its pressure
# within r = 0.1. At t = 0.01: the kinetic energy, the gain of magnetic energy, the greatest density,
# the asymmetry, and the energy that floors have added, over the total.
magnetic_blast() {
    box "$1 1 $1" "1 1 1" "$UNITS gamma=1.4 bc=p" "bx = bz = 10 * $GAUSS
        T = (i - $1 / 2)^2 + (k - $1 / 2)^2 < ($1 / 10)^2 ? 1000 : 0.1" |
        unlit --t-end 0.01 --series series.txt --overwrite "${@:2}" >blast.txt || return
    rows "{ kinetic = v(\"kinetic\"); gain = v(\"magnetic\") - 100; most = v(\"rho_max\"); added = v(\"floor_energy\") / v(\"energy\") }
        END { print kinetic, gain, most, $(asymmetry "$1" blast.txt), added }" series.txt
}

# resistive_decay N DIMS ETA [OPTION]...: a force-free field decays as exp(-eta k^2 t), and heats the
# gas evenly. After one such time: the rate and the heat, over their exact values.
resistive_decay() {
    oblique "$1" "$2" "" "b[2] = sin(phase); b[3] = cos(phase)" |
        unlit --eta "$3" --t-end "$(awk "BEGIN { printf \"%.15g\", 1 / ($3 * $TURN^2) }")" --series series.txt \
            --overwrite "${@:4}" >decay.txt || return
    rows '{ e = v("magnetic") } !n++ { first = e } END { printf "%s ", -log(e / first) / 2 }' series.txt
    mean '(v("p") - 1) * 1.5 / (0.5 * (1 - exp(-2)))' decay.txt
}

# mri "NX NY NZ" K [OPTION]...: the growth rate of the channel mode with k v_A = K omega in a Keplerian
# box, and that of Balbus & Hawley (1991). Other modes only oscillate, and are soon left behind.
mri() {
    local rate
    rate=$(awk "BEGIN { print sqrt(sqrt(0.25 + 4 * $2^2) - 0.5 - $2^2) }")
    box "$1" "1 1 1" "$UNITS omega=1 shear=1.5 bc=p" "bz = $2 / (2 * pi) * $GAUSS; ux = 1e-9 * sin(2 * pi * z)" |
        unlit --t-end "7/$rate" "${@:3}" >early.txt && unlit --t-end "10/$rate" early.txt >late.txt || return
    awk "BEGIN { print $rate / 6 * log($(mean 'v("bx")^2' late.txt) / $(mean 'v("bx")^2' early.txt)), $rate }"
}

# magnetic_shearing_wave N [OPTION]...: a small wave with k = (-2, 1, 1) in gas with c_s = 1 and
# v_A = (0, 0.5, 0.5), which swings from leading to trailing by t = 2.5. Prints the rms error of u and
# B over their rms, against the linear equations (Johnson 2007) for u = (w1, w2, w3) cos(k.x),
# B - B_0 = (w4, w5, w6) sin(k.x) and rho = 1 + w7 sin(k.x), by the midpoint rule.
magnetic_shearing_wave() {
    box "$1 $(($1 / 2)) $(($1 / 2))" "$TURN $TURN $TURN" "$UNITS omega=1 shear=1.5 bc=p" "x -= pi * ($1 - 1) / $1
        T = 0.6; by = bz = 0.5 * $GAUSS; ux = uy = uz = 1e-6 * cos(y + z - 2 * x)" |
        unlit --t-end 2.5 --series series.txt --overwrite "${@:2}" |
        rows "function advance(t, h, from,    kx, squeeze, push, d, m) {
                  kx = 1.5 * t - 2; squeeze = kx * w[1] + w[2] + w[3]; push = w[7] + 0.5 * (w[5] + w[6])
                  d[1] = w[4] - kx * push + 2 * w[2]; d[2] = w[5] - push - 0.5 * w[1]; d[3] = w[6] - push
                  d[4] = -w[1]; d[5] = 0.5 * squeeze - w[2] - 1.5 * w[4]; d[6] = 0.5 * squeeze - w[3]; d[7] = squeeze
                  for (m = 1; m <= 7; m++) w[m] = from[m] + h * d[m]
              }
              !n++ {
                  w[1] = w[2] = w[3] = 1; h = 2.5 / 5000
                  for (i = 0; i < 5000; i++) {
                      for (m = 1; m <= 7; m++) old[m] = w[m]
                      advance(i * h, h / 2, old); advance((i + 0.5) * h, h, old)
                  }
              }
              { phase = v(\"y\") + v(\"z\") + 1.75 * v(\"x\")
                for (m = 1; m <= 3; m++) {
                    axis = substr(\"xyz\", m, 1); u = 1e-6 * w[m] * cos(phase); b = 1e-6 * w[m + 3] * sin(phase)
                    off += (v(\"u\" axis) - u)^2 + (v(\"b\" axis) / $GAUSS - 0.5 * (m > 1) - b)^2; all += u^2 + b^2
                } }
              END { print sqrt(off / all) }"
}
