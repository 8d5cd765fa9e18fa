#!/bin/bash
# Default envelopes of an A star and three B stars, whose light hydrogen and helium rule. T is
# compared at equal gas pressure.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=surfaces.bash
source "$ROOT/tests/validate/surfaces.bash"

# The model lte09600-4.00-0.0 of Husser et al. (2013). T rises by 8% between 1100 and 1300 dyn/cm2.
heading "9600 K, log g = 4" PHOENIX
mlt-atmos --teff 9600 --logg 4 >model.txt
while read -r p t tolerance; do
    compare "T at p = $p" "$t" "$(where p "$p" T model.txt)" "$tolerance"
done <<END
57.74 7490 0.05
300.5 7962 0.05
634.0 8356 0.05
1577 10750 none
5946 16045 0.05
15600 19787 0.05
END

# Radiation nearly lifts the star of log g = 3, so its deep gas pressure is a small difference.
need_data
tar -xf "$DATA/light/tlusty_30000K.tar.xz"
while read -r teff logg deep file; do
    heading "$teff K, log g = $logg" TLUSTY
    mlt-atmos --teff "$teff" --logg "$logg" >model.txt 2>messages.txt
    flux-avg --teff "$teff" "$file" >theirs.txt 2>messages.txt
    for tau in 0.01 0.1 1 10; do
        p=$(where tau "$tau" p model.txt) tolerance=0.05
        [ "$tau" != 10 ] || tolerance=$deep
        compare "T at our tau = $tau" "$(where p "$p" T theirs.txt)" "$(where p "$p" T model.txt)" "$tolerance"
    done
done <<END
16000 2 0.05 $DATA/models/tlusty_BC16000g200v2.7
30000 3 none BG30000g300v2.7
30000 4 0.05 BG30000g400v2.7
END
