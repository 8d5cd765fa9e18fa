# The atmosphere of examples/photoconvection.conf at any Eddington ratio. Its depth is the same in
# optical depth and in scale heights, so lengths and times go as 1 / (g - kappa F / c).

# atmosphere RATIO ROWS: writes model.txt, and sets gravity, height, and stretch, the factor on the
# lengths and times of the example.
atmosphere() {
    local push=14576.938
    gravity=$(awk "BEGIN { printf \"%.9g\", $push / $1 }")
    stretch=$(awk "BEGIN { printf \"%.9g\", (1 / 0.95 - 1) / (1 / $1 - 1) }")
    height=$(awk "BEGIN { printf \"%.9g\", 846e8 * $stretch }")
    mlt-atmos --teff 69000 --g "$gravity" --opacity electron-scattering --mu 0.5 \
        --z-min "-$height/2" --z-max "$height/2" --nz "$2" >model.txt
}

# linear_growth WIDTH...: the fastest of the growth rates that linear theory gives for waves of these
# lengths, in heights of the box. The theory takes only the pressure at the top from a run.
linear_growth() {
    local top width lengths=()
    top=$(rh-run --scheme conservative --steps 1 model.txt | col p | tail -n 1)
    for width; do lengths+=("$(awk "BEGIN { print $width * $height }")"); done
    "$BUILD_DIR/theory/photoconvection" 69000 "$gravity" "$height" "$top" "${lengths[@]}" |
        col growth | sort -g | tail -n 1
}

# measured_growth WIDTH COLUMNS END: that of the wave which just fits the box, from small noise. It is
# fitted to the wave's kinetic energy over the second half of a run to END, in seconds of the example.
measured_growth() {
    local end width
    end=$(awk "BEGIN { print $3 * $stretch }") width=$(awk "BEGIN { print $1 * $height }")
    rh-run --threads 1 --nx "$2" --lx "$width" --noise 1 --precision double --t-end "$end" \
        --snapshots growth --snapshot-every "$end/200" --overwrite -o last.txt model.txt
    cat growth/*.txt | awk -v k="$(awk "BEGIN { print 6.283185307 / $width }")" -v from="$end" '
        NR == 1 { for (i = 2; i <= NF; i++) at[$i] = i - 1 }
        /^# time = / { t = $4 }
        !/^#/ && NF { z = $at["z"]; root = sqrt($at["rho"]); c = cos(k * $at["x"]); s = sin(k * $at["x"])
                      for (u = at["ux"]; u <= at["uz"]; u++) { wave[z, u, "c"] += root * $u * c; wave[z, u, "s"] += root * $u * s } }
        /^# end/ { power = 0; for (part in wave) power += wave[part]^2; delete wave
                   if (t > from / 2) { y = log(power) / 2; n++; st += t; sy += y; tt += t * t; ty += t * y } }
        END { print (n * ty - st * sy) / (n * tt - st * st) }'
}
