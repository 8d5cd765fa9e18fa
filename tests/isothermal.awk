# Writes one analytic atmosphere in another code's format: awk -v format=NAME [-v n=LAYERS] -f THIS.
# T = 1e4 K, g = 1e4 cm/s2, kappa = 0.5 cm2/g, and one electron for five nuclei, of which a tenth
# are helium. So mu = 1.08955, H = 7.631098e7 cm and tau = exp(-z / H), from 1e-3 to 1e3.

function layer(k) { # from 1 at the top; k - 0.5 is the face above
    tau = exp(log(1e-3) + (k - 1) * log(1e6) / (n - 1))
    z = -H * log(tau); m = tau / kappa; p = g * m; rho = m / H
    ne = 0.2 * rho / (weight * amu)
    P = p + a * T ^ 4 / 3; beta = p / P
    # Chandrasekhar's exponents for gas and radiation together
    gamma1 = beta + (4 - 3 * beta) ^ 2 / (1.5 * beta + 12 * (1 - beta))
    nabla = (8 - 6 * beta) / (32 - 24 * beta - 3 * beta ^ 2)
    delta = (4 - 3 * beta) / beta
    cp = P * delta / (rho * T * nabla)
}

function field(x) { printf "%16.9E%s", x, ++fields % 5 ? "" : "\n" }
function lg(x) { return log(x) / log(10) }

function mesa(k, r, face) {
    print "1 2 3 4 5 6 7 8\nnum_zones Teff photosphere_r star_mass compiler build msun rsun"
    printf "%d 1e4 %.17g %.17g \"gfortran\" \"x86 64\" 2e33 7e10\n\n", n, R / 7e10, M / 2e33
    print "1 2 3 4 5 6 7 8\nzone logRho logT tau logR logP gamma1 grada"
    for (k = 1; k <= n; k++) {
        layer(k - 0.5); r = R + z; face = tau; layer(k)
        printf "%d %.16E 4.0E+000 %.16E %.16E %.16E %.16E %.16E\n",
               k, lg(rho), face, lg(r / 7e10), lg(P), gamma1, nabla
    }
}

function fgong(k, i, count, x) {
    printf "An isothermal layer\n\n\n\n%10d%10d%10d%10d\n", n, 15, 15, 300
    field(M); field(R); field(L)
    for (i = 4; i <= 15; i++) field(0)
    for (k = 1; k <= n; k++) {
        layer(k)
        count = split(R + z " -1e-9 " T " " P " " rho " 0.7 " L " " kappa " 0 " gamma1 " " nabla \
                      " " delta " " cp " 1 -1", x)
        for (i = 1; i <= count; i++) field(x[i])
    }
}

function gyre(version, k, thermodynamics) {
    print n, M, R, L, version
    for (k = n; k >= 1; k--) {
        layer(k)
        thermodynamics = gamma1 " " nabla " " delta " " kappa " 0"
        if (version == "")
            thermodynamics = cp * beta / gamma1 " " cp " " 4 - 3 * beta " " beta " " kappa
        print n + 1 - k, R + z, M, L, P, T, rho, 0, 0, thermodynamics, 0, 0, 0, 0, 0
    }
}

function atlas(k) {
    print "TEFF  10000.  GRAVITY 4.00000 LTE\nTITLE An isothermal layer"
    print "ABUNDANCE SCALE   1.00000 ABUNDANCE CHANGE 1 0.90000 2 0.10000"
    print " ABUNDANCE CHANGE  3 -20.00  4 -20.00\nREAD DECK6", n, "RHOX,T,P,XNE,ABROSS,ACCRAD,VTURB"
    for (k = 1; k <= n; k++) {
        layer(k)
        printf "%15.8E%9.1f%14.7E%14.7E%10.3E%10.3E%10.3E\n", m, T, p, ne, kappa, -1, 0
    }
    print "PRADK 1.0E+00\nBEGIN                    ITERATION  15 COMPLETED"
}

function marcs(k) {
    print "isothermal\n 10000.      Teff [K].\n  5.6704E+11 Flux [erg/cm2/s]"
    print "  1.0000E+04 Surface gravity [cm/s2]\n  0.7 0.28 2.00E-02 are X, Y and Z"
    print n, "Number of depth points\nModel structure\n k lgTauR lgTau5 Depth T Pe Pg Prad Pturb"
    for (k = 1; k <= n; k++) {
        layer(k)
        printf "%3d%10.7f%7.4f%14.7E%8.1f 1.0E+00%14.7E 1.0 0.0\n", k, lg(tau), -1, -z, T, p
    }
    print " k lgTauR KappaRoss Density Mu Vconv Fconv/F RHOX"
    for (k = 1; k <= n; k++) {
        layer(k)
        print k, lg(tau), kappa, rho, 1.09, 0, 0, m
    }
}

function tlusty(particles, k) {
    print n, particles ? -6 : 5
    for (k = 1; k <= n; k++) { layer(k); field(m) }
    for (k = 1; k <= n; k++) {
        layer(k)
        printf "\n1.0D+04 %.9E %.9E %s\n 1.0D+00 1.234567-101", ne, rho, particles ? 6 * ne : ""
    }
    print ""
}

# The scale is Mass, Tau or Height. Without `levels` there are no populations of hydrogen.
function multi(scale, levels, k) {
    print "* An isothermal layer\n  isothermal\n  " scale " scale\n* lg g\n  4.0\n* Ndep\n  " n
    for (k = 1; k <= n; k++) {
        layer(k)
        print scale == "Mass" ? lg(m) : scale == "Tau" ? lg(tau) : z / 1e5, T, ne, 0, 0
    }
    for (k = 1; k <= n && levels; k++) {
        layer(k)
        print (k > 1 ? "" : "*\n* Hydrogen populations\n") 3.5 * ne, 0, 0, 0, 0, ne
    }
}

# A plain table of the columns that `names` lists.
function table(names, k, i, count, name, value) {
    count = split(names, name)
    print names
    for (k = 1; k <= n; k++) {
        layer(k)
        value["z"] = z; value["rho"] = rho; value["T"] = T; value["p"] = p; value["kappa"] = kappa
        value["tau"] = value["tau_500"] = tau; value["lgTauR"] = lg(tau); value["column_mass"] = m
        value["n_e"] = ne; value["Pe"] = p / 6; value["n_H"] = 4.5 * ne; value["mu"] = weight / 1.2
        for (i = 1; i <= count; i++) printf "%s%s", value[name[i]], i < count ? " " : "\n"
    }
}

BEGIN {
    CONVFMT = OFMT = "%.15g"
    if (n == "") n = 121
    T = 1e4; g = 1e4; kappa = 0.5; R = 1e10; weight = 0.9 * 1.008 + 0.1 * 4.0026
    amu = 1.6605390666e-24; sigma = 5.670374419e-5; a = 4 * sigma / 2.99792458e10
    H = 8.314462618e7 * T * 1.2 / (weight * g)
    M = g * R ^ 2 / 6.6743e-8; L = 16 * atan2(1, 1) * R ^ 2 * sigma * T ^ 4
    if (format == "mesa") mesa()
    else if (format == "fgong") fgong()
    else if (format == "gyre") gyre(101)
    else if (format == "gyre-old") gyre("")
    else if (format == "atlas") atlas()
    else if (format == "marcs") marcs()
    else if (format == "tlusty") tlusty(0)
    else if (format == "tlusty-particles") tlusty(1)
    else if (format ~ /^multi-/) multi(substr(format, 7), 1)
    else if (format == "multi") multi("Mass", 0)
    else if (format == "table") table(names)
    else exit 1
}
