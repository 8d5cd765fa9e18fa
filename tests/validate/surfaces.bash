# shellcheck shell=bash
# For the scripts that run real surfaces. RUNS names a folder in which to keep their snapshots; a run
# that is there is taken up where it stopped.
RUNS=${RUNS:-$SCRATCH}

# surface NAME MODEL OPTIONS...: leaves the snapshots in $RUNS/NAME, and the series beside them.
surface() {
    rh-run --snapshots "$RUNS/$1" --snapshot-format hdf5 --resume --series "$RUNS/$1.series" \
        --series-every 10 "${@:3}" -o "$RUNS/$1.h5" "$2"
}

# small_width MODEL: two thirds of the width of its default box.
small_width() {
    rh-run --dims 3 --nx 6 --steps 0 "$1" 2>/dev/null |
        rows 'n++ == 0 { x = v("x") } n == 2 { print 4 * (v("x") - x) }'
}

# series_mean NAME FROM EXPRESSION: over time, from that part of the run on.
series_mean() {
    local end
    end=$(col time "$RUNS/$1.series" | tail -n 1)
    rows "v(\"time\") >= $2 * $end { sum += (v(\"time\") - t) * ($3); span += v(\"time\") - t }
          { t = v(\"time\") } END { print sum / span }" "$RUNS/$1.series"
}

# mean_step NAME FROM: the time over the number of steps, from that part of the run on.
mean_step() {
    local end
    end=$(col time "$RUNS/$1.series" | tail -n 1)
    rows "v(\"time\") >= $2 * $end { t = v(\"time\"); n = v(\"step\"); if (!seen++) { t0 = t; n0 = n } }
          END { print (t - t0) / (n - n0) }" "$RUNS/$1.series"
}

teff_of() {
    calc "($(series_mean "$1" "$2" 'v("luminosity")') / 5.670374419e-5) ^ 0.25"
}

# where COLUMN VALUE WANTED FILE: WANTED where COLUMN first passes VALUE, by a straight line.
where() {
    rows "n++ && !done && (v(\"$1\") - $2) * (x - $2) <= 0 {
              print y + (v(\"$3\") - y) * ($2 - x) / (v(\"$1\") - x); done = 1 }
          { x = v(\"$1\"); y = v(\"$3\") }" "$4"
}
