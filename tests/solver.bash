# Helpers for the tests of rh-run.

# column N LENGTH SETTINGS RHO T [UZ]: a table with z from 0 in steps of LENGTH / N. The last three
# are awk expressions in z and k = 2 pi / LENGTH; SETTINGS is "name=value name=value".
column() {
    tr ' ' '\n' <<<"$3" | sed 's/^/# /; s/=/ = /' >header.part
    echo "# z rho T uz"
    cat header.part
    awk -v n="$1" -v size="$2" "BEGIN {
        k = 2 * atan2(0, -1) / size
        for (i = 0; i < n; i++) {
            z = i * size / n
            printf \"%.17g %.17g %.17g %.17g\\n\", z, $4, $5, ${6:-0}
        }
    }"
}

# body [FILE]: a table's rows alone.
body() {
    grep -v '^#' "${1:--}"
}

# same FILE FILE: the rows are the same to the bit, and there are some.
same() {
    [ -n "$(body "$1")" ] && cmp <(body "$1") <(body "$2")
}

# gap NAME FILE FILE: the largest difference in a column, over its largest value in the second file.
gap() {
    paste <(col "$1" "$2") <(col "$1" "$3") | awk '
        function abs(x) { return x < 0 ? -x : x }
        NF != 2 { uneven = 1 }
        abs($1 - $2) > gap { gap = abs($1 - $2) }
        abs($2) > size { size = abs($2) }
        END { if (uneven || size == 0) print "nan"; else printf "%.6g\n", gap / size }'
}

# mode NAME LENGTH FUNCTION FILE: the amplitude of sin or cos(2 pi z / LENGTH) in a column.
mode() {
    rows "{ sum += v(\"$1\") * $3(2 * atan2(0, -1) * v(\"z\") / $2); n++ }
          END { printf \"%.15g\\n\", 2 * sum / n }" "$4"
}

# last NAME FILE: the last value in a column.
last() {
    col "$1" "$2" | tail -n 1
}

# first NAME FILE
first() {
    col "$1" "$2" | sed -n 1p
}

# most NAME FILE: the largest value in a column.
most() {
    col "$1" "$2" | sort -g | tail -n 1
}

# scaled NAME EXPRESSION FILE: the table with a column multiplied by an awk expression in its z.
scaled() {
    grep '^#' "$3" | grep -v '^# end\|^# history'
    rows "{ z = v(\"z\"); \$at[\"$1\"] = sprintf(\"%.17g\", v(\"$1\") * ($2)); print }" "$3"
}

# A small, lumpy 3-D disc that is thick in the middle and thin at its faces.
small_disc() {
    rh-run --nx 10 --ny 13 --nz 24 --lx 4Mm --ly 4Mm --opacity 0.1 --noise 3km/s --steps 8 \
        --radiation explicit "$@" "$REFERENCE/bench-disc.txt" 2>/dev/null
}

# ranks N OPTION...: rh-run-mpi, or $program, on N ranks, oversubscribed. Each would take longer
# to look for devices and to share its settings than to do most of these runs.
ranks() {
    [ "$(head -c 2 "$BUILD_DIR/bin/rh-run-mpi")" != '#!' ] || skip "built without MPI"
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1 \
        PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMPI_MCA_mpi_yield_when_idle=1 \
        OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader ASAN_OPTIONS=detect_leaks=0 \
        HWLOC_COMPONENTS=-linux:pci,-linux:io HWLOC_PLUGINS_PATH=/dev/null PMIX_MCA_gds=hash \
        timeout 300 mpirun -np "$1" "${program:-rh-run-mpi}" "${@:2}" </dev/null
}
