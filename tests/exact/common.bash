# The experiments in this folder run the conservative scheme on a grid of a given size, and print
# how far it is from an exact solution. The tests and tests/validate/exact.sh both judge them.

# With this mu, p = rho T.
export UNITS="mu=8.314462618e7 opacity=1"
export TURN=6.283185307179586
export SIGMA=5.670374419e-5

conservative() {
    rh-run --scheme conservative "$@"
}

# box "NX NY NZ" "LX LY LZ" SETTINGS STATEMENTS: a state with x, y and z from 0 in steps of L / N.
# The awk statements may set rho and T, which are otherwise 1, and ux, uy and uz. If they
# name E_rad, bx, by, bz, bx_face or bz_face, the state has that column too.
box() {
    local more name prints=
    more=$(awk -v RS='[^A-Za-z_]' '/^(E_rad|b[xyz]|b[xz]_face)$/ && !seen[$0]++ { printf " %s", $0 }' <<<"$4")
    for name in $more; do prints+="printf \" %.17g\", $name; "; done
    awk -v counts="$1" -v sizes="$2" -v settings="$3" -v more="$more" 'BEGIN {
        split(counts, n); split(sizes, size); pi = atan2(0, -1)
        print "#" (n[1] > 1 ? " x" : "") (n[2] > 1 ? " y" : "") " z rho T ux uy uz" more
        for (s = split(settings, setting); s > 0; s--) { sub(/=/, " = ", setting[s]); print "# " setting[s] }
        for (k = 0; k < n[3]; k++) for (j = 0; j < n[2]; j++) for (i = 0; i < n[1]; i++) {
            x = i * size[1] / n[1]; y = j * size[2] / n[2]; z = k * size[3] / n[3]
            rho = T = 1; ux = uy = uz = 0
            '"$4"'
            if (n[1] > 1) printf "%.17g ", x
            if (n[2] > 1) printf "%.17g ", y
            printf "%.17g %.17g %.17g %.17g %.17g %.17g", z, rho, T, ux, uy, uz
            '"$prints"'
            print ""
        }
    }'
}

# mean EXPRESSION [FILE]: of an awk expression over the rows.
mean() {
    rows "{ sum += $1; n++ } END { printf \"%.15g\\n\", sum / n }" "${2:--}"
}

# largest EXPRESSION [FILE]: its greatest absolute value.
largest() {
    rows "{ a = abs($1); if (a > most) most = a } END { printf \"%.15g\\n\", most }" "${2:--}"
}

# change NAME FILE: the largest relative departure of a column from its first value.
change() {
    largest "v(\"$1\") / (first ? first : first = v(\"$1\")) - 1" "$2"
}

# order EXPERIMENT N [ARGUMENT]...: the order of convergence of its error, from N to 2 N.
order() {
    local coarse fine
    coarse=$("$1" "$2" "${@:3}") && fine=$("$1" $((2 * $2)) "${@:3}") &&
        awk "BEGIN { print log($coarse / $fine) / log(2) }"
}
