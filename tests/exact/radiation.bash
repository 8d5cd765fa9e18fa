# Experiments on the radiation.

# damped DT PATH: the frequency and the decay rate of sound in thin gas that cools at the rate c_s k,
# both in that unit. They follow from the wave at four times, by Prony's method.
damped() {
    local kappa t
    kappa=$(awk "BEGIN { printf \"%.15g\", 1.5 / (16 * $SIGMA * 0.6^3) }")
    box "1 1 32" "1 1 $TURN" "mu=8.314462618e7 opacity=$kappa bc=p" "rho = 1e-12; T = 0.6; uz = 1e-6 * sin(z)" >0.txt
    for t in 20 21 22 23; do
        conservative --radiation "$2" --dt "$1" --t-end $t "$((t > 20 ? t - 1 : 0)).txt" >$t.txt || return
        mean 'v("uz") * sin(v("z"))' $t.txt
    done | xargs | awk 'NF == 4 {
        p = ($3 * $2 - $4 * $1) / ($2 * $2 - $1 * $3); q = ($3 * $3 - $2 * $4) / ($2 * $2 - $1 * $3)
        print atan2(sqrt(4 * q - p * p), p), -log(q) / 2 }'
}

# hopf N [OPTION]...: q in T^4 = (3/4) Teff^4 (tau + q) at tau = 0, 1 and 8. The atmosphere reaches
# from 10 to 1e-4, and is so vast that it is in radiative equilibrium before it can move.
hopf() {
    box "1 1 $(($1 + 1))" "1 1 1" "mu=0.6 g=0 opacity=1e11 flux=1e15 ray-bc=F:0" \
        "z = 1.2e20 * k / $1; rho = 1e-29 * exp(-z / 1e19); T = (0.75e15 / $SIGMA * (1e30 * rho + 0.8))^0.25" |
        conservative --radiation implicit --tolerance 1e-5 --t-end 1e-3 "${@:2}" |
        rows "{ tau = v(\"tau\"); q = v(\"T\")^4 / (0.75e15 / $SIGMA) - tau }
              was > 8 && tau <= 8 { deep = q }
              was > 1 && tau <= 1 { middle = q + (last - q) * (1 - tau) / (was - tau) }
              { was = tau; last = q }
              END { print q, middle, deep }"
}

# cooling "NX NY NZ" PHASE OPACITY [OPTION]...: the cooling by a small sine of T in periodic gas, over
# that of thin gas. PHASE is an expression such as "x + z".
cooling() {
    local axis phase=$2
    for axis in x y z; do phase=${phase//$axis/v(\"$axis\")}; done
    box "$1" "$TURN $TURN $TURN" "mu=0.6 bc=p opacity=$3" "T = 1e4 * (1 + 1e-6 * sin($2))" |
        conservative --steps 0 "${@:4}" | mean "-2 * v(\"Q_rad\") * sin($phase) / (16e10 * $SIGMA * $3)"
}

# diffusion N 2|3 PHASE [OPTION]...: the same in cells of optical depth 1000, over the diffusion
# limit k^2 / (3 kappa^2 rho^2).
diffusion() {
    local opacity=$((160 * $1)) axes=${3//[^xyz]/} rate
    rate=$(cooling "$1 $(($2 == 3 ? $1 : 1)) $1" "$3" $opacity "${@:4}") &&
        awk "BEGIN { print $rate * 3 * $opacity^2 / ${#axes} }"
}

# blob N 2|3 [OPTION]...: a hot Gaussian blob, 0.08 of the box in radius, heats cold gas of optical
# depth 4 across the box. Over the shell at two radii, prints the mean of the heating over the exact
# one, and its rms scatter over that mean.
blob() {
    local ny=1 across=0
    (($2 == 2)) || ny=$1 across='(v("y") - 0.5)'
    box "$1 $ny $1" "1 1 1" "mu=0.6 opacity=4 ray-bc=0" \
        "T = 1e4 * (1e-12 + exp(-((x - 0.5)^2 + (z - 0.5)^2 + ($ny > 1) * (y - 0.5)^2) / 0.08^2))^0.25" |
        conservative --steps 0 "${@:3}" |
        rows "# J at the radius r, by summing the emission along rays in every direction.
              function intensity(r,    a, b, s, mu, flat, sum) {
                  for (a = 0.5; a < 24; a++) for (b = 0.5; b < ($2 == 2 ? 12 : 1); b++) for (s = 0.005; s < 1; s += 0.01) {
                      flat = $2 == 2 ? 1 - (b / 12)^2 : 1
                      mu = $2 == 2 ? cos(a * $TURN / 48) * sqrt(flat) : 1 - 2 * (a / 24)^2
                      sum += ($2 == 2 ? 1 / 288 : a / 288) * 0.04 * exp(-4 * s - (r^2 + flat * s^2 - 2 * r * s * mu) / 0.08^2)
                  }
                  return sum
              }
              { r = sqrt((v(\"x\") - 0.5)^2 + $across^2 + (v(\"z\") - 0.5)^2) }
              abs(r - 0.16) < 0.015 {
                  if (!(r in exact)) exact[r] = intensity(r)
                  ratio = (v(\"Q_rad\") / (16e16 * $SIGMA) + (v(\"T\") / 1e4)^4) / exact[r]
                  n++; sum += ratio; squares += ratio^2
              }
              END { print sum / n, sqrt(squares / n - (sum / n)^2) / (sum / n) }"
}

# unbalanced FILE: by how much the heating, summed over a state between walls, misses the difference
# of the fluxes through them, over the flux at the top.
unbalanced() {
    rows '!n || v("z") != z[n] { z[++n] = v("z") }
          { heat[n] += v("Q_rad"); flux[n] += v("F_rad") }
          END {
              for (k = 1; k <= n; k++) sum += heat[k] * (z[k + (k < n)] - z[k - (k > 1)]) / 2
              print abs((sum + flux[n] - flux[1]) / flux[n])
          }' "$1"
}

# sharp "NX NY NZ" [OPTION]...: that, for a corrugated photosphere at which the optical depth of a
# cell falls from 1000 to 0.001 and T by half, from one row to the next.
sharp() {
    box "$1" "1 1 1" "mu=0.6 g=0 opacity=1 ray-bc=S:0" "deep = z < 0.5 + 0.2 * sin(2 * pi * x) * cos(2 * pi * y)
        rho = n[3] * (deep ? 1000 : 0.001); T = deep ? 1e4 * (2 - z) : 6000" |
        conservative --steps 0 "${@:2}" >sharp.txt && unbalanced sharp.txt
}

# schemes NAME TIME: the largest relative difference in T between the schemes on a reference state,
# and that of the flux at its top.
schemes() {
    conservative --t-end "$2" "$REFERENCE/$1.txt" >conservative.txt || return
    rh-run --scheme centred --t-end "$2" "$REFERENCE/$1.txt" >centred.txt || return
    paste <(col T conservative.txt) <(col T centred.txt) <(col F_rad conservative.txt) <(col F_rad centred.txt) |
        awk '{ off = ($1 / $2 - 1)^2; if (off > most) most = off; flux = $3 / $4 - 1 }
             END { print sqrt(most), sqrt(flux^2) }'
}
