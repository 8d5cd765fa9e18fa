#!/bin/bash
# Radiative and acoustic steps of stellar envelopes over Teff and g: the paper's table 2 and
# figure 7. Its g is the effective gravity, and its dz is 0.05 of Hp at the top. Options go to
# mlt-atmos:
#   hr-diagram.sh | rh-plot -o hr.png
#   hr-diagram.sh --opacity stellar-fitted --iota 0.03
set -euo pipefail

mlt-atmos --physics paper --scheme centred --teff 5000:70000:1000 --g 2.7e3,2.7e4,2.7e5 \
    --no-radiation-pressure "$@" |
    dt-audit --dz-hp-top 0.05 --summary
