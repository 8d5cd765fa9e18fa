# Models from other codes: an analytic atmosphere in each format, then published files.
load helpers

model() {
    awk -v format="$1" -f "$ROOT/tests/isothermal.awk"
}

# isothermal FORMAT [OPTION...]: the state and the audit are those of isothermal.awk's atmosphere.
isothermal() {
    model "$1" >model.txt
    shift
    rh-run --scheme centred --steps 0 "$@" model.txt >state.txt
    close "$(key g state.txt)" 1e4 1e-4
    close "$(key flux state.txt)" 5.670374e11 1e-4
    close "$(key mu state.txt)" 1.08955 1e-4
    rows '{ n++; m = 2 * exp(-v("z") / 7.631098e7)
            if (abs(v("rho") * 7.631098e7 / m - 1) > 1e-3 || abs(v("T") - 1e4) > 1e-6) exit 1
            if (abs(v("kappa") - 0.5) > 1e-3) exit 1 }
          END { if (n < 50) exit 1 }' state.txt
    dt-audit --scheme centred "$@" model.txt |
        rows '{ n++; if (abs(v("c_s") / 1.127763e6 - 1) > 1e-4) exit 1 }
              END { if (n < 50) exit 1 }'
}

@test "FGONG and GYRE, old and new, give the gas's own share of the thermodynamics" {
    isothermal fgong
    isothermal gyre
    isothermal gyre-old
    grep '^# note: teff derived from L and R' state.txt
}

@test "a MESA profile gives kappa from tau" {
    isothermal mesa --z-min -5Mm --z-max 5Mm
    grep '^# note: kappa derived from tau' state.txt
}

@test "ATLAS and MARCS atmospheres have z = 0 at tau = 1" {
    isothermal marcs
    isothermal atlas --z-min -1.5Mm --z-max 5Mm # deeper, H2 begins to count
    grep '^# note: z derived from the column mass' state.txt
}

@test "TLUSTY gives g, and names the options for what it lacks" {
    isothermal tlusty-particles --opacity 0.5 --teff 1e4
    isothermal tlusty --opacity 0.5 --teff 1e4 --hydrogen 0.693864 --metals 0
    dt-audit model.txt 2>&1 >/dev/null | grep -- '--teff and --opacity'
    [ "$(dt-audit --logg 3 model.txt | key g)" = 1000 ]
}

@test "a grid of models is a stream, however it was saved" {
    { model atlas && model atlas | sed '1s/^T//'; } | sed 's/$/\r/' | iconv -t UTF-16 |
        dt-audit --summary | col dt_sharp >steps
    [ "$(wc -l <steps)" -eq 2 ]
    [ "$(uniq steps | wc -l)" -eq 1 ]
}

@test "a model that is cut short or damaged is refused" {
    for format in mesa fgong gyre atlas marcs tlusty; do
        model $format >whole
        head -n 100 whole >part
        refuses 1 'part:100: .*cut short' dt-audit part
    done
    model gyre | sed '9s/ 10000 / ***** /' >bad
    refuses 1 'bad:9: the temperature is not a positive number' dt-audit bad
    model mesa | sed 's/logRho/logD/' >bad
    refuses 1 'no logRho; add it' dt-audit bad
    model mesa | sed 's/^zone/model_number/' >bad
    refuses 1 'MESA history' dt-audit bad
}

# bats test_tags=long
@test "each published model gets a report" {
    need_data
    cd "$DATA/models"
    report() {
        dt-audit --report "$@" | grep '^Limit'
        dt-audit --scheme centred --dims 3 --dz 20km --report "$@" | grep '^Limit'
    }
    for file in atlas9* fgong* gyre* marcs* mesa* tlusty* table_VAL*; do
        report "$file"
    done
    report --radius 6.9599e10 table_cptrho*
    report --columns z,T,lnrho --logg 4.44 table_stagger*
    report --columns z:Mm,lnrho:1e-7,lnT --g 2.75e4 pencil*
}

@test "what is derived from published models agrees with what is known of them" {
    need_data
    cd "$DATA/models"
    close "$(dt-audit tlusty* | key g)" 100 0.01
    close "$(dt-audit fgong* | key teff)" 5777 2e-4
    # The MARCS Sun as an ATLAS deck must give back the heights and densities that MARCS states.
    awk 'BEGIN { print "TEFF 5777 GRAVITY 4.44\nTITLE\nABUNDANCE CHANGE 1 0.9207 2 0.0784 8 -3.03"
                 print "READ DECK6 56" }
         /lgTauR/ { block++; next }
         block == 1 { t[$1] = $5; pe[$1] = $6; p[$1] = $7 }
         block == 2 && ++n <= 56 { print $8, t[n], p[n], pe[n] / (1.380649e-16 * t[n]), $3 }' \
        marcs* >"$BATS_TEST_TMPDIR/deck"
    depth() {
        dt-audit --dz 2km "$1" | rows 'v("tau") < 0.01 && !done++ { print v("z") }'
    }
    close "$(depth "$BATS_TEST_TMPDIR/deck")" "$(depth marcs*)" 0.02
    close "$(dt-audit "$BATS_TEST_TMPDIR/deck" | key mu)" "$(dt-audit marcs* | key mu)" 0.01
    # The opacity that MESA's tau implies, against the one that it states.
    sed '6s/log_opacity/hidden/' mesa_1msun.profile >"$BATS_TEST_TMPDIR/bare"
    close "$(dt-audit --summary "$BATS_TEST_TMPDIR/bare" | col dt_paper)" \
        "$(dt-audit --summary mesa_1msun.profile | col dt_paper)" 0.02
}
