# The installed library, from each language. tests/unit/api*.c check the calls one by one.
load helpers
load installed

# What the time-step examples must print: dt-audit's answer for the same column.
expected_step() {
    awk 'BEGIN { print "z rho T"
                 for (k = 0; k < 64; k++) printf "%.17g %.17g 5e4\n", 2e7 * k, 1e-9 * exp(-2e7 * k / 2.566e8) }' |
        dt-audit --scheme centred --g 2.7e4 --opacity 0.34 --dims 3 --summary |
        rows '{ printf "%.6E s, set by optically thin cooling\n", v("dt_sharp") }'
}

@test "the shared library has a versioned name, and exports radstep.h and nothing else" {
    objdump -p "$PREFIX/lib/libradstep.so" | grep -E 'SONAME +libradstep\.so\.0$'
    grep -oE '\bradstep_[a-z_]+\(' "$PREFIX/include/radstep.h" | tr -d '(' | sort -u >declared
    nm -D --defined-only "$PREFIX/lib/libradstep.so" | awk '$2 != "A" { sub(/@.*/, "", $3); print $3 }' | sort >exported
    diff declared exported
    [ "$(ls "$PREFIX/include")" = radstep.h ]
    grep -oE 'Fn radstep_[a-z_]+' "$PREFIX/share/man/man3/radstep.3" | cut -c 4- | sort -u | diff declared -
}

@test "the header, the packages and the programs have one version" {
    version=$(rh-run --version | cut -d ' ' -f 3)
    grep -qx "#define RADSTEP_VERSION \"$version\"" "$PREFIX/include/radstep.h"
    [ "$(pkg-config --modversion radstep libradstep | uniq)" = "$version" ]
    [ "$(basename "$(realpath "$PREFIX/lib/libradstep.so.0")")" = "libradstep.so.$version" ]
}

@test "C gets the step of its own column, from either library" {
    for package in libradstep radstep; do
        build $package time-step -std=c99 -pedantic -Wall -Wextra -Werror "$EXAMPLES/time-step.c"
        [ "$("$PREFIX/bin/time-step")" = "$(expected_step)" ]
    done
}

@test "C++ gets it" {
    need_host c++
    CC=c++ build libradstep time-step -std=c++11 -pedantic -Wall -Wextra -Werror -x c++ "$EXAMPLES/time-step.c"
    [ "$("$PREFIX/bin/time-step")" = "$(expected_step)" ]
}

@test "Fortran gets it, with floating-point traps on" {
    need_host gfortran
    CC=gfortran CFLAGS='' build libradstep time-step -std=f2018 -Wall -Werror -ffpe-trap=invalid,zero,overflow "$EXAMPLES/time-step.f90"
    [ "$("$PREFIX/bin/time-step")" = "$(expected_step)" ]
}

@test "Python gets it" {
    need_host python3
    [ "$(LD_LIBRARY_PATH=$PREFIX/lib python3 "$EXAMPLES/time-step.py")" = "$(expected_step)" ]
}

@test "the shared library finds its presets, wherever the program is" {
    sed 's/--opacity 0.34/--opacity electron-scattering/' "$EXAMPLES/time-step.c" >preset.c
    build libradstep preset preset.c
    mkdir -p far/from/any && mv "$PREFIX/bin/preset" far/from/any
    [ "$(far/from/any/preset)" = "$(expected_step)" ]
}

@test "the example that reads a state agrees with the audit" {
    build radstep cooling-time "$EXAMPLES/cooling-time.c"
    "$PREFIX/bin/cooling-time" "$REFERENCE/hot-star.txt" >times.txt
    # The paper's limit for the hot star is four thin cooling times.
    close "$(col t_thin times.txt | sort -g | sed -n 1p)" "$(dt-audit "$REFERENCE/hot-star.txt" | col dt_thin | sort -g | sed -n 1p) / 4" 1e-6
}

@test "a run that a program steps is rh-run's, in either scheme" {
    build libradstep run "$EXAMPLES/run.c"
    star=$ROOT/tests/released/stored/star.txt
    for scheme in centred conservative; do
        # A step that divides the example's seconds, so that neither shortens one.
        options="--scheme $scheme --nx 8 --lx 4Mm --noise 0.1km/s --nu 1e11 --radiation explicit --dt 0.015625"
        "$PREFIX/bin/run" "$star" ours.txt "$options" >light.txt
        # shellcheck disable=SC2086 # the options are words
        rh-run $options --t-end 10 --series "$scheme.txt" --series-every 640 "$star" >theirs.txt
        diff <(grep -v '^# history' ours.txt) <(grep -v '^# history' theirs.txt)
        close "$(col luminosity light.txt | tail -n 1)" "$(col luminosity "$scheme.txt" | tail -n 1)" 1e-8
    done
    "$PREFIX/bin/run" "$star" last.csv >light.txt
    grep -q '^z,rho,T' last.csv
}
