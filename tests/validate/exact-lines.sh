#!/bin/bash
# rh-spectrum against exact solutions in a Milne-Eddington atmosphere.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
# shellcheck source=../exact/lines.bash
source "$ROOT/tests/exact/lines.bash"

heading "Profiles: largest relative error of the depth" exact
for line in 0.001:0.001 1:0.01 100:0.1 1e4:0.003 10:3; do
    name="eta = ${line%:*}, a = ${line#*:}"
    compare "$name, three angles" 0 "$(milne_eddington "${line%:*}" "${line#*:}" --cos 1,0.5,0.1)" 0.005
    compare "$name, flux" 0 "$(milne_eddington "${line%:*}" "${line#*:}" --integrate)" 0.005
done
compare "damping by collisions" 0 "$(collisions)" 0.005

heading "The curve of growth, in cm" exact
for a in 0.001 0.1; do
    for eta in 1e-4 0.01 1 10 100 1e3 1e4 1e6; do
        compare "eta = $eta, a = $a" "$(exact_width $eta $a)" "$(computed_width $eta $a)" 0.003
    done
done
magnesium 1 0.01 >line.txt
for dex in -2 1 3; do
    found=$(slab | synthesise --cos 1 --ew "$(exact_width 1e$dex 0.01)" | col abundance)
    compare "abundance for eta = 1e$dex: error in dex" 0 "$(calc "$found - 4 - $dex")" 0.005
done

heading "Flows" exact
magnesium 5 0.01 >line.txt
slab 3 1 4 >moving.txt
synthesise --summary --cos 1,0.6 --azimuth 0 moving.txt >moved.txt
compare "uniform: shift at cos = 1" -3e5 "$(col shift moved.txt | head -n 1)" 1e-3
compare "uniform: shift at cos = 0.6" -5e5 "$(col shift moved.txt | tail -n 1)" 1e-3
compare "uniform: equivalent width" "$(exact_width 5 0.01)" "$(col ew moved.txt | head -n 1)" 0.003
for cos in 1 0.5; do
    compare "uniform: error of the profile, cos = $cos" 0 "$(flow_error 3 1 $cos)" 0.005
    compare "sheared in z: the same" 0 "$(flow_error '5 * tau - 4' 1 $cos)" 0.005
    compare "sheared in x: the same" 0 "$(flow_error '4 * sin(pi * x / 2)' 32 $cos)" 0.005
done

# The depression of a weak line goes as mu, so rotation makes it a parabola.
heading "Rotation at 100 km/s" exact
magnesium 0.01 0.001 >line.txt
slab | synthesise --summary --vsini 100km/s >spun.txt
compare "width at half depth" "$(calc "sqrt(2) * 100 / 299792.458 * 5e-5")" "$(col fwhm spun.txt)" 0.003
compare "equivalent width" "$(calc "2 / 3 * $(exact_width 0.01 0.001)")" "$(col ew spun.txt)" 0.003
