#!/bin/sh
# The Sun's envelope with ionisation and published opacities, beside Model S
# (Christensen-Dalsgaard et al. 1996, Science 272, 1286) at equal pressures.
#
# LOW is a table of Ferguson et al. (2005), such as g98.7.02.tron, from the low-temperature opacity
# pages of Wichita State University. HIGH is an OPAL table, such as GN93hz, from the OPAL pages of
# Lawrence Livermore National Laboratory. MODEL_S is cptrho.l5bi.d.15c, from the solar model pages
# of Aarhus University; without it the envelope itself is written.
set -eu
[ $# -eq 2 ] || [ $# -eq 3 ] || { echo "usage: $0 LOW HIGH [MODEL_S]" >&2 && exit 2; }

# Model S has this composition at its surface, and a mixing length of 1.99 Hp: iota = 1.99^2 / 10.
envelope=$(mlt-atmos --teff 5778 --g 27400 --eos saha --hydrogen 0.737 --metals 0.018 \
    --opacity "$1,$2" --iota 0.4 --p-bottom 1e13)
if [ $# -eq 2 ]; then
    echo "$envelope"
    exit
fi

# decades P T RHO Z: from those columns, p, T, rho and z at each power of ten in p.
decades() {
    awk -v p="$1" -v t="$2" -v rho="$3" -v z="$4" '/^#/ { next }
        { x = log($p) / log(10); level = int(x > last ? x : last) }
        n++ && int(x) != int(last) && level >= 4 && level <= 12 {
            w = (level - last) / (x - last)
            printf "1e%d %.6g %.6g %.9g\n", level, T * ($t / T)^w, R * ($rho / R)^w, Z + w * ($z - Z)
        }
        { last = x; T = $t; R = $rho; Z = $z }' | sort -g
}

model_s=$(decades 4 6 3 1 <"$3")
echo '# p T rho z T_model_s rho_model_s z_model_s'
{ echo "$model_s" && echo "$envelope" | decades 4 3 2 1; } |
    awk '$1 in other { print $0, other[$1] } { other[$1] = $2 " " $3 " " ($4 - 1) * 6.9599e10 }'
