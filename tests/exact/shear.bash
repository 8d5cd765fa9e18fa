# Experiments in a Keplerian shearing box, with omega = 1.

SHEARED="$UNITS omega=1 shear=1.5 bc=p"

# epicycle "NX NY NZ" ORBITS [OPTION]...: the relative change of the energy ux^2 + 4 uy^2 of uniform
# gas, and the error of its phase in radians. Cells are a quarter of a scale height wide.
epicycle() {
    box "$1" "$(awk '{ print $1 / 4, $2 / 4, $3 / 4 }' <<<"$1")" "$SHEARED" "ux = 0.01" |
        conservative --radiation off --t-end "$(awk "BEGIN { printf \"%.15g\", $2 * $TURN }")" "${@:3}" |
        rows '{ ux = v("ux"); uy = v("uy") } END { print 1e4 * (ux^2 + 4 * uy^2) - 1, atan2(-2 * uy, ux) }'
}

# shearing_wave N UX UY [OPTION]...: a small wave with k = (-2, 1) in gas with c_s = 1, which swings from
# leading to trailing by t = 2.5. Prints the rms error of the velocity over its rms, against the
# linear equations for u = (a, b) cos(k.x) and rho = 1 + d sin(k.x), by the midpoint rule.
shearing_wave() {
    box "$1 $1 4" "$TURN $TURN 40" "$SHEARED" \
        "x -= pi * ($1 - 1) / $1; T = 0.6; ux = 1e-5 * $2 * cos(y - 2 * x); uy = 1e-5 * $3 * cos(y - 2 * x)" |
        conservative --radiation off --t-end 2.5 "${@:4}" |
        rows "function advance(t, h, a0, b0, d0,    kx, da, db) {
                  kx = 1.5 * t - 2; da = 2 * b - kx * d; db = -0.5 * a - d
                  d = d0 + h * (kx * a + b); a = a0 + h * da; b = b0 + h * db
              }
              !n++ {
                  a = $2; b = $3; h = 2.5 / 20000
                  for (i = 0; i < 20000; i++) {
                      a1 = a; b1 = b; d1 = d
                      advance(i * h, h / 2, a1, b1, d1); advance((i + 0.5) * h, h, a1, b1, d1)
                  }
              }
              { wave = 1e-5 * cos(v(\"y\") + 1.75 * v(\"x\"))
                off += (v(\"ux\") - a * wave)^2 + (v(\"uy\") - b * wave)^2; all += (a^2 + b^2) * wave^2 }
              END { print sqrt(off / all) }"
}

# winding N: the largest error of uz = sin(y + 1.5 t x), which the shear alone carries, at t = 2.
winding() {
    box "$1 $1 4" "$TURN $TURN 40" "$SHEARED" "x -= pi * ($1 - 1) / $1; uz = 1e-3 * sin(y)" |
        conservative --radiation off --t-end 2 | largest '1e3 * v("uz") - sin(v("y") + 3 * v("x"))'
}
