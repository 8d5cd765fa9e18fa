# The habits that all programs share: options, config files, output files and messages.
load helpers

PROGRAMS=(mlt-atmos disc-structure rh-run dt-audit flux-avg rh-plot rh-image rh-spectrum rh-opacity)
STAR=(--teff 10000 --g 2.7e4)

# A table without the lines that record how it was asked for.
bare() {
    grep -v '^# history'
}

@test "every program has help, a version, and one line for a wrong option" {
    for program in "${PROGRAMS[@]}"; do
        "$program" --help >help.txt
        grep -q "^Usage: $program" help.txt
        "$program" --version | grep -Eq "^$program \(radstep\) [0-9]"
        refuses 2 "^$program: unknown option --quite; did you mean --quiet" "$program" --quite
        refuses 2 'needs a value' "$program" -o
    done
}

@test "values may be joined, negative, fractions, or carry units" {
    mlt-atmos "${STAR[@]}" --z-min -2e8 --z-max 1e8 --gamma 1.5 --no-radiation-pressure | bare >plain.txt
    mlt-atmos -q --teff=10000K --g=2.7d4 --z-min -2Mm --z-max='1000 km' --gamma 3/2 \
        --radiation-pressure=off | bare | cmp - plain.txt
    [ "$(key radiation-pressure plain.txt)" = false ]
    [ "$(col z plain.txt | sed -n 1p)" = -200000000 ]
}

@test "bad values and abbreviations are refused" {
    refuses 2 'did you mean --radiation-pressure' mlt-atmos "${STAR[@]}" --radiation-pres
    refuses 2 'did you mean --omega' mlt-atmos "${STAR[@]}" -omega 1
    refuses 2 'z-min: .*unknown unit.* km' mlt-atmos "${STAR[@]}" --z-min 3ks
    refuses 2 'mu: must be positive' mlt-atmos "${STAR[@]}" --mu -1
    refuses 2 'mu: .*decimal point' mlt-atmos "${STAR[@]}" --mu 0,6
    refuses 2 'teff needs a value' mlt-atmos --teff --g 1e4
    refuses 2 'choose from ideal, saha' mlt-atmos "${STAR[@]}" --eos real
    refuses 2 'more than 1000000 values' mlt-atmos --teff 1:1e12:1 --g 1e4
    refuses 2 'reads no files' mlt-atmos "${STAR[@]}" star.txt
}

@test "options may follow operands, and -- ends them" {
    cp "$REFERENCE/hot-star.txt" ./-star
    dt-audit --summary - <./-star | bare >piped.txt
    dt-audit ./-star --summary | bare | cmp - piped.txt
    dt-audit --summary -- -star | bare | cmp - piped.txt
}

@test "defaults < header < files in order < command line" {
    mlt-atmos "${STAR[@]}" --z-min -1Mm --z-max 1Mm --nz 32 --nu 1 --shock 1 --mu 0.7 --sponge 1 >star.txt
    printf 'nu = 2\nshock = 2\nsponge = 2\n' >a.conf
    printf 'nu = 3\nshock = 3\n' >b.conf
    rh-run --nu 4 -c a.conf -c b.conf --steps 0 star.txt >out.txt
    [ "$(key mu out.txt) $(key sponge out.txt) $(key shock out.txt) $(key nu out.txt)" = "0.7 2 3 4" ]
}

@test "a config file reads alike however it was typed and saved" {
    mlt-atmos --teff 9000,10000 --g 2.7e4 --bc s:a2 --ray-bc S+F:S-F --nu 1e12 --gamma 1.5 | bare >expected.txt
    printf '# Two stars\n ; mu = 2\n\nTEFF = 9000, 10000  # K\ng=2.7e+4;\nbc = s:a2\nRay_BC = S+F:S-F\nnu = 1e+12\ngamma = 3/2' >typed.conf
    printf 'teff = {9000,\n 10000}\ng = 27000 /* cgs */ bc = "s:a2"\nray-bc = %s // rays\nnu = 1e12\ngamma = 1.5\n' \
        "'S+F:S-F'" >strict.conf
    { printf '\xef\xbb\xbf' && sed 's/$/\r/' typed.conf; } >windows.conf
    tr '\n' '\r' <typed.conf >mac.conf
    iconv -t UTF-16 typed.conf >wide.conf
    for file in *.conf; do
        mlt-atmos -c "$file" | bare | cmp - expected.txt
    done
}

@test "a config file has all of libconfuse's syntax" {
    mlt-atmos --teff 9000,10000,11000 --g 2.7e4 --nu 1e12 --nz 32 --mu 0.9 | bare >expected.txt
    mkdir settings
    echo 'nu = 1e12 teff += 10000' >settings/more.conf
    cat >settings/all.conf <<'END'
teff = {9000,}
include("more.conf")
teff += {11000}
logg = {}
"g" /* cgs */ =
    ${RADSTEP_UNSET:-2.7e4}
mlt-atmos|nz = 32
mlt-atmos "a title" { mu = 0.9 }
END
    mlt-atmos -c settings/all.conf | bare | cmp - expected.txt
    printf '\nteff 5000\n' >settings/more.conf
    refuses 1 'more.conf:2: cannot read' mlt-atmos -c settings/all.conf
    echo 'include("all.conf")' >settings/more.conf
    refuses 1 'include itself' mlt-atmos -c settings/all.conf
    rm settings/more.conf
    refuses 1 'all.conf:2: there is no file more.conf' mlt-atmos -c settings/all.conf
}

@test "one config file serves a pipeline, with or without sections" {
    cat >all.conf <<'END'
rh-run { nu = 5e9 }
teff = 10000
g = 2.7e4
nu = 1e9
steps = 2
mlt-atmos {
    z-min = -1Mm
    z-max = 1Mm
    nz = 32
}
END
    mlt-atmos -c all.conf | tee star.txt | rh-run -c all.conf >run.txt
    close "$(key nu star.txt)" 1e9 0
    close "$(key nu run.txt)" 5e9 0
    holds "$(key time run.txt) > 0"
}

@test "a list for the model builder does not stop the programs after it" {
    printf 'teff = 9000,10000\ng = 1e4,1e5\n' >sweep.conf
    mlt-atmos -c sweep.conf | dt-audit --summary -c sweep.conf 2>messages >sweep.txt
    [ "$(col g sweep.txt | sort -gu | xargs)" = "10000 100000" ]
    grep -q 'left to the input' messages
}

@test "a config's key that has no effect gets a warning, in every program" {
    printf 'seed = 2\nspectrum = grey\nframe-rate = 5\n' >idle.conf
    idle() {
        "${@:2}" -c idle.conf "$REFERENCE/hot-star.txt" 2>&1 >/dev/null | grep "config's $1 has no effect"
    }
    idle seed rh-run --steps 0
    idle spectrum flux-avg
    idle spectrum rh-image
    idle frame-rate rh-plot --script
}

@test "a fault in a config file is named with its line" {
    printf '# one\n# two\ngama = 1.4\n' >bad.conf
    refuses 2 "bad.conf:3: unknown setting 'gama'; did you mean gamma" mlt-atmos -c bad.conf
    echo 't-edn = 1' >bad.conf
    refuses 2 'did you mean t-end' mlt-atmos -c bad.conf
    echo 'rh-rnu { steps = 1 }' >bad.conf
    refuses 2 'did you mean rh-run' mlt-atmos -c bad.conf
    echo 'rh-run { iota = 1 }' >bad.conf
    refuses 2 "unknown setting 'iota'" mlt-atmos -c bad.conf
    printf 'g = 1e4\nteff 5000\n' >bad.conf
    refuses 1 'bad.conf:2: .*NAME = VALUE' mlt-atmos -c bad.conf
    refuses 1 'absent.conf: cannot open' mlt-atmos -c absent.conf
}

@test "--print-config reads back to the same result" {
    same() {
        "$@" --print-config >printed.conf
        "$1" -c printed.conf --print-config | cmp - printed.conf
        "$1" -c printed.conf <"$REFERENCE/hot-star.txt" | bare >again.txt
        "$@" <"$REFERENCE/hot-star.txt" | bare | cmp - again.txt
    }
    same mlt-atmos --teff 9000:10000:500 --logg 4.4 --ray-bc S+F:hold
    same disc-structure --sigma 70 --heating 500 --z-heat 1Mm --omega 0.012
    same disc-structure --sigma 70 --mdot 1e15 --z-heat 1Mm --mass 1Msun --radius 1e10
    same rh-run --steps 2 --nu 1e12
    same dt-audit --dims 3
    # shellcheck disable=SC2016
    same rh-plot --script --title 'a "b" \ ${HOME} # c'
}

@test "an output file is whole or untouched, and keeps its mode and links" {
    echo old >kept.txt
    chmod 600 kept.txt
    ln -s kept.txt link.txt
    head -n 100 "$REFERENCE/hot-star.txt" | sed '$s/ [^ ]*$//' >cut.txt
    refuses 1 cut.txt dt-audit cut.txt -o link.txt
    [ "$(cat kept.txt)" = old ]
    mlt-atmos "${STAR[@]}" -o link.txt
    [ -L link.txt ]
    [ "$(tail -n 1 kept.txt) $(stat -c %a kept.txt)" = "# end 600" ]
    [ -z "$(find . -name '.*.part')" ]
}

@test "devices and pipes are written in place, and a failed write is an error" {
    mlt-atmos "${STAR[@]}" -o >(tail -n 1 >last.txt)
    wait $!
    [ "$(cat last.txt)" = "# end" ]
    refuses 1 'No space left' mlt-atmos "${STAR[@]}" -o /dev/full
    refuses 1 'No space left' bash -c 'mlt-atmos --help >/dev/full'
    refuses 1 'too large' bash -c 'ulimit -f 4; mlt-atmos --teff 1e4 --g 1e4 -o big.txt'
    refuses 1 'make its folder' mlt-atmos "${STAR[@]}" -o no/such.txt
    [ -z "$(find . -name '*big*')" ]
}

@test "a fatal signal leaves no draft" {
    mlt-atmos --teff 5000:50000:0.1 --g 2.7e4 -o sweep.txt 3>&- &
    until [ -n "$(find . -name '.sweep*')" ]; do
        kill -0 $!
        sleep 0.02
    done
    kill -TERM $!
    wait $! || true
    [ -z "$(find . -name '*sweep*')" ]
}

@test "a closed pipe ends a program quietly, even where the signal was ignored" {
    bash -c 'trap "" PIPE; mlt-atmos --teff 5000:50000:10 --g 2.7e4 2>messages | head -n 1' >first.txt
    grep -q '^# z' first.txt
    [ ! -s messages ]
}

@test "the name of the output implies its format" {
    mlt-atmos "${STAR[@]}" -o star.csv
    grep -q '^z,rho,T' star.csv
    mlt-atmos "${STAR[@]}" -o star.csv --format text
    grep -q '^# z rho T' star.csv
}

@test "history is one line that a shell reads back" {
    name=$'it\'s "a"\n# end \xff$(touch ran)'
    cp "$REFERENCE/hot-star.txt" "$name"
    dt-audit "$name" >first.txt
    [ "$(grep -c '^# end' first.txt)" -eq 1 ]
    bash -c "$(sed -n 's/^# history: dt-audit/dt-audit/p' first.txt)" | cmp - first.txt
    [ ! -e ran ]
}

@test "a terminal as input is refused with advice" {
    command -v script >/dev/null || skip "no script(1)"
    run -2 script -qec dt-audit /dev/null </dev/null
    [[ $output == *"name a file or pipe a table in"* ]]
}

@test "bash completes options, choices and presets" {
    # shellcheck source=/dev/null
    source "$ROOT/share/completion/radstep.bash"
    offers() {
        COMP_LINE=$1 COMP_POINT=${#1} _radstep "${1%% *}" || true
        echo "${COMPREPLY[*]}"
    }
    [ "$(offers 'rh-run --t-e')" = --t-end ]
    [ "$(offers 'rh-run --no-upw')" = --no-upwind ]
    [ "$(offers 'mlt-atmos --convection=a')" = adiabatic ]
    [ "$(offers 'rh-run --ray-bc S+F:h')" = hold ]
    [ "$(offers 'mlt-atmos --opacity el')" = electron-scattering ]
    touch star.txt
    [ "$(offers 'dt-audit --report st')" = star.txt ]
}
