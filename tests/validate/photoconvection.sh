#!/bin/bash
# The hot star near the Eddington limit, and the same star held up by gas pressure alone.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"

late() {
    rows "v(\"time\") > 75e3 { s += v(\"$1\"); n++ } END { print s / n }" series.txt
}

flux=$(calc "5.670374419e-5 * 69000^4")
"$EXAMPLES/photoconvection.sh"
heading "Photoconvection, from 75 to 150 ks"
compare "luminosity" "$flux" "$(late luminosity)" 0.01
compare "mass" "$(col mass series.txt | sed -n 1p)" "$(late mass)" 1e-3
echo "  u_rms is $(late u_rms) cm/s, from noise of 1.41e5"
echo "  the step is $(late dt) s, and the explicit limit $(dt-audit --summary final.txt | col dt_sharp) s"

rm -r run
"$EXAMPLES/photoconvection.sh" --no-radiation-pressure --g "$(calc "16200 - 0.34 * $flux / 2.99792458e10")"
compare "u_rms over the noise, without the force" 0 "$(calc "$(late u_rms) / 1.41e5")" 0.1
