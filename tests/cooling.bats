# The implicit cooling of the default scheme, in flows that are far from linear.
load helpers
load solver
load exact/common

FLOWS=$ROOT/tests/cases/flows

# sideways FILE: that column laid along x, in eight rows.
sideways() {
    grep '^#.*=' "$1"
    echo '# x z rho T'
    for z in 0 1 2 3 4 5 6 7; do awk -v z="$z" '!/^#/ { print $1, z * 1e6, $2, $3 }' "$1"; done
}

# Zeldovich and Barenblatt's pulse for a conductivity that goes as T^6 doubles its width by then. So
# its peak has halved, and 24 of the 64 cells are over a quarter of the first peak.
@test "a heat front runs into cold, opaque gas as fast along x as along z" {
    cp "$FLOWS/heat-front.txt" z.txt
    sideways z.txt >x.txt
    for axis in z x; do
        rh-run --t-end 0.05258 $axis.txt >end.txt
        close "$(most T end.txt)" 4e5 0.1
        holds "abs($(rows '{ hot += v("T") > 2e5; n++ } END { print 64 * hot / n }' end.txt) - 24) <= 2"
    done
}

# Ensman's (1994) supercritical shock, which a short explicit step follows in full.
@test "a supercritical shock forms in gas at 10 K, and makes no energy" {
    rh-run --t-end 7500 --series series.txt "$FLOWS/supercritical.txt" >default.txt
    rh-run --t-end 7500 --radiation explicit "$FLOWS/supercritical.txt" >explicit.txt
    close "$(most T default.txt)" 4400 0.05
    close "$(most T default.txt)" "$(most T explicit.txt)" 0.01
    close "$(last energy series.txt)" "$(first energy series.txt)" 1e-6
}

# Lines cool such cells many times faster than sound crosses them. T halves in seven steps, so a
# first-order method may miss it by ln 2 / 7.
# bats test_tags=long
@test "with bands, cells that a shock has heated lose their heat in time, and do not set the step" {
    mlt-atmos --teff 5777 --logg 4.44 |
        rh-run --dims 2 --nx 32 --bands 4 --precision double --steps 1 >calm.txt 2>said.txt
    awk 'NR == 1 { for (i = 2; i <= NF; i++) at[$i] = i - 1 }
        !/^#/ && n++ % 16 == 7 && $at["tau"] > 1e-5 && $at["tau"] < 2e-5 {
            $at["T"] = 11000; $at["lnT"] = sprintf("%.17g", log(11000)); hot++ }
        1; END { exit !hot }' calm.txt >hot.txt
    for start in calm hot; do
        rh-run --t-end 10 --series $start.series $start.txt >$start-end.txt 2>said.txt
    done
    rh-run --t-end 10 --radiation explicit --dt 0.02 hot.txt >followed.txt 2>said.txt
    [ "$(last step hot.series)" -eq "$(last step calm.series)" ]
    hottest() { rows 'v("tau") < 1e-3 && v("T") > t { t = v("T") } END { print t }' "$1"; }
    close "$(hottest hot-end.txt)" "$(hottest followed.txt)" 0.1
    added="$(first energy hot.series) - $(first energy calm.series)"
    holds "$added > 0 && abs($(last energy_error hot.series)) < 1e-3 * ($added)"
}

# From cooling that stays explicit to that which is iterated, in thin cells and in thick ones.
@test "noise dies away at Courant's step, however stiff the cooling" {
    for ends in 'bc=s ray-bc=hold' bc=p; do
        for gas in 3e4:0.01 1e5:0.01 3e4:1 1e5:1 3e5:1 1e5:100 1e6:100; do
            box "8 1 16" "32e6 1 16e6" "mu=0.6 g=0 radiation-pressure=false opacity=${gas#*:} $ends" \
                "rho = 1e-6; T = ${gas%:*}; ux = sin(i * i + 7 * k * k); uz = sin(k * i + 3 * i * i)" |
                conservative --steps 150 --series series.txt --overwrite >end.txt
            holds "$(last kinetic series.txt) < $(first kinetic series.txt)"
            [ "$(last limit series.txt)" = 3 ]
        done
    done
}

# Their flux carries waves of T along, through the steep opacity and by inefficient convection.
# bats test_tags=long
@test "the ionisation zones of giants hold still at the default step" {
    for star in 6500:1.5:realistic 7500:2.5:realistic 10297:3.03:paper; do
        IFS=: read -r teff logg physics <<<"$star"
        mlt-atmos --teff "$teff" --logg "$logg" --physics "$physics" >model.txt
        for radiation in auto implicit; do
            rh-run --steps 300 --radiation $radiation --series series.txt --overwrite model.txt >end.txt 2>said.txt
            holds "$(most u_max series.txt) < 1 && $(most retries series.txt) == 0"
        done
    done
}

# The strongest of these bands is opaque far over the photosphere. Were it taken for thin, it would
# hold back every change of T there.
@test "with an opaque band, waves heat and cool the upper atmosphere as short explicit steps find" {
    need_data
    rh-run --scheme conservative --eos mixture --bc open --opacity "$DATA/surface/kappa_4_band.dat" --dims 2 \
        --nx 32 --lx 2304km --noise 1km/s --t-end 200 "$REFERENCE/sun-box.txt" >start.txt 2>said.txt
    rh-run --t-end 260 start.txt >default.txt 2>said.txt
    rh-run --t-end 260 --radiation explicit --dt 0.15 start.txt >followed.txt 2>said.txt
    apart() { paste <(col z "$1") <(col T "$1") <(col T followed.txt) | awk '$1 > 3e7 { sum += ($2 - $3)^2 } END { print sqrt(sum) }'; }
    holds "$(apart default.txt) < 0.25 * $(apart start.txt)"
}
