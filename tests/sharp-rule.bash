# free_run PART DT OPTIONS...: prints quiet if slight noise does not grow a hundredfold in 2000 steps of
# PART times DT, and otherwise unstable. Nothing holds the gas in place, as --find-dt does.
free_run() {
    rm -f free.txt
    if rh-run --scheme conservative --radiation explicit --dt "$(awk "BEGIN { print $1 * $2 }")" \
        --noise 1e-3 --steps 2000 --series free.txt --series-every 2000 -o /dev/null "${@:3}" 2>/dev/null &&
        col u_rms free.txt | tail -n 1 | awk '{ exit !($1 < 0.1) }'; then
        echo quiet
    else
        echo unstable
    fi
}
