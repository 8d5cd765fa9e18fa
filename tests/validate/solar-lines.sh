#!/bin/bash
# The lines of iron in the default Sun beside those of LARS (Loehner-Boettcher et al. 2019), and the
# abundance that they give. Nothing is adjusted: the gas has its 7.50, and each line its listed gf.
# Means start at 30 minutes.
#
# Usage: solar-lines.sh [SNAPSHOTS]. Without a folder of snapshots it takes the run of sun.sh.
[ $# -eq 0 ] || snapshots=$(realpath "$1")
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=surfaces.bash
source "$ROOT/tests/validate/surfaces.bash"
need_data
LINES=$DATA/light/iron-lines.txt LARS=$DATA/light/solar-bisectors.txt

if [ $# -eq 0 ]; then
    mlt-atmos --teff 5777 --logg 4.44 >model.txt
    surface sun model.txt --dims 3 --t-end 1h --snapshot-every 5min 2>messages.txt
    snapshots=$RUNS/sun
fi

# Each line of the list that LARS has observed.
awk 'NR == FNR { seen[$2]; next } /^#/ || $1 in seen' "$LARS" "$LINES" >observed.txt
rh-spectrum --lines observed.txt --from 30min --cos 1,0.5 --summary "$snapshots" >summary.txt

# Those under 100 mA at the centre of the disc. A row has the line, cos, and the observed and
# computed core, width in mA and shift in m/s. The observed ones are interpolated to half depth.
# shellcheck disable=SC2016
rows 'BEGIN { while ((getline < "'"$LARS"'") > 0) {
                  at_cos = sprintf("%.3f %g", $2, $3)
                  if (!(at_cos in core)) core[at_cos] = $5
                  half = (1 + core[at_cos]) / 2
                  if (level < half && $5 >= half) {
                      part = (half - level) / ($5 - level)
                      width[at_cos] = w + part * ($8 - w); shift[at_cos] = s + part * ($6 - s)
                  }
                  level = $5; s = $6; w = $8 } }
      v("cos") == 1 { weak = v("ew") < 1e-9 }
      weak { at_cos = sprintf("%.3f %g", 1e8 * v("air"), v("cos"))
             print at_cos, core[at_cos], v("core"), width[at_cos], 1e11 * v("fwhm"), shift[at_cos], v("shift") / 100 }' \
    summary.txt >pairs.txt

printf '\n%-22s %16s %16s %16s\n' "LARS, and radstep" core "width [mA]" "shift [m/s]"
awk '{ printf "  %s A, cos %-3s %8.3f %7.3f %8.1f %7.1f %8.0f %7.0f\n", $1, $2, $3, $4, $5, $6, $7, $8 }' pairs.txt

# rms EXPRESSION: over the rows of pairs.txt.
rms() {
    awk "{ sum += ($1)^2 } END { print sqrt(sum / NR) }" pairs.txt
}

heading "Their rms misses" LARS
# shellcheck disable=SC2016
{
    compare core 0 "$(rms '$4 - $3')" 0.06
    compare "width, relative" 0 "$(rms '$6 / $5 - 1')" 0.07
    compare "shift in m/s" 0 "$(rms '$8 - $7')" 100
}

rh-spectrum --lines "$LINES" --from 30min --find-abundance "$snapshots" >abundances.txt

# fit COLUMN CONDITION: over the lines that meet it, their number, the mean and its scatter, and the
# slope against excitation in dex/eV with its standard error.
fit() {
    rows "$2"' { x = v("chi"); y = v("'"$1"'"); n++; sx += x; sy += y; xx += x * x; xy += x * y; yy += y * y }
        END { xx -= sx * sx / n; xy -= sx * sy / n; yy -= sy * sy / n
              printf "%d %.3f %.3f %+.3f %.3f\n", n, sy / n, sqrt(yy / (n - 1)), xy / xx,
                  sqrt((yy - xy * xy / xx) / (n - 2) / xx) }' abundances.txt
}

row() {
    printf '  %-18s %8s %8s %8s %8s %8s\n' "$@"
}

printf '\nThe abundance of iron\n'
row "" lines mean scatter dex/eV error
for column in abundance abundance_1d; do
    for species in "Fe I:26" "Fe II:26.1"; do
        read -ra numbers < <(fit $column "v(\"species\") == ${species#*:}")
        row "${species%:*}, $([ $column = abundance ] && echo 3-D || echo 1-D)" "${numbers[@]}"
    done
done
heading "All its lines" observed
read -r _ mean _ < <(fit abundance 1)
compare abundance 7.48 "$mean" "$(calc "0.08 / 7.48")"
