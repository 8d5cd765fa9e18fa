# Exact cases of rh-spectrum, in a Milne-Eddington atmosphere: uniform gas with kappa = 1, in which
# the Planck function at 500 nm is B0 (1 + beta tau). With beta = 0.001 the temperature stays at
# 5000 K, where all magnesium is Mg II with a partition function of 2. So a line from its ground
# state has the same strength eta, relative to the continuum, at every depth.

# In awk: speeds are in km/s, and b is the Doppler width with a microturbulence of 2 km/s. H is
# Voigt's function as a Fourier integral, or far out as its asymptotic series.
LINE_THEORY='
    function H(a, x,   i, t, sum) {
        if (x * x > 144) return a / (sqrt(pi) * (x * x + a * a)) * (1 + 1.5 / x^2 + 3.75 / x^4)
        for (i = 0; i <= 1200; i++) {
            t = i / 100; sum += (i % 1200 ? 2 + i % 2 * 2 : 1) * exp(-a * t - t * t / 4) * cos(x * t)
        }
        return sum / 300 / sqrt(pi)
    }
    BEGIN {
        pi = atan2(0, -1); beta = 0.001; amu = 1.66053907e-24; OFMT = CONVFMT = "%.15g"
        b = sqrt(2 * 1.380649e-16 * 5000 / (24.305 * amu) / 1e10 + 4)
        hydrogen = 0.7346 / 1.008 / amu
        per_gf = 0.0265400 * 5e-5 / (sqrt(pi) * b * 1e5) * hydrogen * 1e-8 / 2 * (1 - exp(-28775.5375 / 5000))
        per_gamma = 5e-5 / (4 * pi * b * 1e5)
    }'

# slab [UZ [NX [UX]]]: down to tau = 20, on 41 uneven rows. The velocities are awk expressions of
# tau and x, which is in units of the mean free path and has a period of 4.
slab() {
    printf '# opacity = 1\n# mu = 0.6\n# g = 1e4\n'
    awk -v nx="${2:-1}" "$LINE_THEORY"' BEGIN { print "x z rho T ux uz"
        for (k = 40; k >= 0; k--) for (i = 0; i < nx; i++) {
            tau = 20 * (k / 40)^2; x = 4 * i / nx
            T = 28775.5375 / log(1 + (exp(28775.5375 / 5000) - 1) / (1 + beta * tau))
            print x * 1e10, -tau * 1e10, 1e-10, T, 1e5 * ('"${3:-0}"'), 1e5 * ('"${1:-0}"') } }'
}

# magnesium ETA A: a list with the line of that central strength and natural damping.
magnesium() {
    awk "$LINE_THEORY"' BEGIN { print "vacuum species chi loggf log_gamma_rad log_gamma_stark log_gamma_waals"
        print 5000, 12.1, 0, log('"$1"' / per_gf) / log(10), log('"$2"' / per_gamma) / log(10), -30, -30 }'
}

synthesise() {
    rh-spectrum --lines line.txt --spectrum grey --abundance Mg=4 --vturb 2km/s "$@"
}

# profile_error ETA A [OPTION]...: the largest relative error of the depth in line.txt, from the core
# to the wings. It is beta mu / (1 + beta mu) times eta / (1 + eta), and in the flux mu is 2/3.
profile_error() {
    slab | synthesise "${@:3}" | sed '1s/F_rel/I_rel/' | rows "$LINE_THEORY"'
        { mu = v("cos") ? v("cos") : 2 / 3; eta = '"$1"' * H('"$2"', v("velocity") / 1e5 / b)
          off = abs((1 - v("I_rel")) / (beta * mu / (1 + beta * mu) * eta / (1 + eta)) - 1)
          if (off > most) most = off }
        END { print most }'
}

# milne_eddington ETA A [OPTION]...
milne_eddington() {
    magnesium "$1" "$2" >line.txt
    profile_error "$@"
}

# collisions: the same for damping by sigma = 1000 and alpha = 0.4 (Anstee & O'Mara 1995), where
# Gamma(1.8) = 0.931384. An atom of helium counts as 0.42 of one of hydrogen.
collisions() {
    magnesium 1e5 1e-12 | sed '1s/$/ sigma alpha/; 2s/$/ 1000 0.4/' >line.txt
    profile_error 1e5 "$(awk "$LINE_THEORY"' BEGIN {
        speed = sqrt(8 * 1.380649e-16 * 5000 / (pi * amu) * (1 / 1.008 + 1 / 24.305))
        atoms = 1e-10 * (hydrogen + 0.42 * 0.2485 / 4.0026 / amu)
        print per_gamma * 2 * (4 / pi)^0.2 * 0.931384 * 1e6 * 1000 * 5.29177e-9^2 * (speed / 1e6)^0.6 * atoms }')"
}

# exact_width ETA A: the equivalent width at the centre of the disc, in cm, with x = sinh(u).
exact_width() {
    awk "$LINE_THEORY"' BEGIN {
        for (u = 0.02; u < 16; u += 0.04) {
            eta = '"$1"' * H('"$2"', (exp(u) - exp(-u)) / 2); sum += 0.04 * (exp(u) + exp(-u)) * eta / (1 + eta)
        }
        print sum * beta / (1 + beta) * 5e-5 * b / 299792.458 }'
}

# computed_width ETA A
computed_width() {
    magnesium "$1" "$2" >line.txt
    slab | synthesise --summary | col ew
}

# flow_error UZ NX COS: the largest error of the depth, over the greatest depth, for a line of eta = 5
# without damping. By parts, I = B0 (1 + beta times the integral of exp(-t) dtau) along each ray.
flow_error() {
    magnesium 5 1e-9 >line.txt
    slab "$1" "$2" | synthesise --cos "$3" --azimuth 0 --wavelength 4999.7A:5000.3A:20mA |
        rows "$LINE_THEORY"'
            { mu = v("cos"); sum = 0; h = mu / 50
              for (i = 0; i < '"$2"'; i++) {
                  t = 0
                  for (tau = h / 2; t < 16; tau += h) {
                      x = 4 * i / '"$2"' - tau * sqrt(1 - mu * mu) / mu
                      y = (v("velocity") / 1e5 + mu * ('"$1"')) / b
                      dt = h / mu * (1 + (y * y < 100 ? 5 * exp(-y * y) : 0))
                      sum += h * exp(-t) * (1 - exp(-dt)) / dt; t += dt
                  }
              }
              depth = beta * (mu - sum / '"$2"') / (1 + beta * mu)
              if (depth > deepest) deepest = depth
              if (abs(1 - v("I_rel") - depth) > most) most = abs(1 - v("I_rel") - depth) }
            END { print most / deepest }'
}
