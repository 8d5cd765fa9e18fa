#!/bin/bash
# The solar envelope against Model S. Only T and rho at equal pressure can be expected to agree:
# Model S has its own atmosphere, a fuller equation of state, and spherical geometry.
# shellcheck source=common.bash
source "$(dirname "$0")/common.bash"
need_data

"$EXAMPLES/solar-envelope.sh" "$DATA/opacity/g98.7.02.tron" "$DATA/opacity/GN93hz" \
    "$DATA/models/table_cptrho.l5bi.d.15c" >sun.txt
[ "$(col p sun.txt | wc -l)" -eq 9 ]

heading 'Solar envelope' 'Model S'
grep -v '^#' sun.txt | while read -r p t rho _ t_s rho_s _; do
    compare "T at p = $p" "$t_s" "$t" 0.1
    compare "rho at p = $p" "$rho_s" "$rho" 0.1
done
