# The unstratified model of the paper's section 3.3: periodic gas at a million kelvin with a mean
# free path ell of 1 Mm, and a sine in T. Writes one column of n points for each dz / ell in `cells`.
BEGIN {
    for (m = 1; m <= split(cells, cell); m++) {
        printf "%s# z rho T\n# physics = paper\n# scheme = centred\n", (m > 1 ? "\n\n" : "")
        print "# mu = 0.5\n# opacity = 10\n# bc = p"
        for (k = 0; k < n; k++)
            printf "%.17g 1e-9 %.17g\n", k * cell[m] * 1e8,
                1e6 * (1 + amplitude * sin(8 * atan2(1, 1) * k / n))
    }
}
