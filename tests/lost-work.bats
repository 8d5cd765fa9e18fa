# No command destroys work that it was not told to replace.
load helpers

# column T: a small column of gas at that temperature.
column() {
    printf '# g = 0\n# opacity = 1\n# teff = %s\n# z rho T\n' "${1#-}"
    for z in 0 1 2 3 4 5 6 7; do echo "${z}e6 1e-7 $1"; done
    printf '\n\n'
}

tables() { grep -c '^# end' "$1"; }

@test "a failed model of a stream costs only that model, in every format" {
    { column 5000 && column -6000 && column 7000 | sed '6s/1e-7/x/;8s/1e-7/y/' && column 8000; } >in
    for out in out.txt out.csv out.ecsv; do
        run -1 rh-run --steps 1 in -o $out
        [[ $output == *'model 2 (teff = 6000): in:'*'model 3 (teff = 7000): in:'*'2 of 4 models'* ]]
        dt-audit $out >audit
        [ "$(sed -n 's/^# teff = //p' audit | xargs)" = '5000 8000' ]
    done
    run -1 dt-audit --report in -o report
    [ -s report ]
    rh-run --steps 1 in >piped || true
    dt-audit piped >audit
    [ "$(tables audit)" -eq 2 ]
}

@test "when every model fails, an earlier output stays" {
    { column -5000 && column -6000; } >in
    echo earlier >out
    run -1 rh-run --steps 1 in -o out
    [ "$(cat out)" = earlier ]
}
