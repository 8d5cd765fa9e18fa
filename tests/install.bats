# make install and uninstall, and the library as others will use it.
load helpers

# Installs the build under test as it is.
staged() {
    make -s -C "$ROOT" -o all "$1" BUILD="$BUILD_DIR" DESTDIR="$PWD/a stage" PREFIX=/opt/rs
}

@test "installed programs find their presets, even when moved" {
    staged install
    mv "a stage/opt/rs" moved
    sed -i 's/^kappa-es.*/kappa-es = 0.25/' moved/share/radstep/opacities/electron-scattering.conf
    moved/bin/mlt-atmos --teff 20000 --g 2.7e4 --opacity electron-scattering >star.txt
    close "$(col kappa star.txt | sed -n 1p)" 0.25 1e-12
    [ -f moved/share/man/man1/rh-plot.1 ]
    [ -f moved/share/bash-completion/completions/dt-audit ]
}

@test "uninstall removes all that install put there, and nothing else" {
    staged install
    touch "a stage/opt/rs/share/radstep/opacities/mine.conf"
    staged uninstall
    [ "$(find "a stage" ! -type d)" = "a stage/opt/rs/share/radstep/opacities/mine.conf" ]
}

@test "the C example builds against the installed library and agrees with the audit" {
    staged install
    mv "a stage/opt/rs" prefix
    read -ra flags <<<"${CFLAGS:-} $(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --define-prefix --cflags --libs radstep)"
    "${CC:-cc}" prefix/share/doc/radstep/examples/cooling-time.c "${flags[@]}" -o prefix/bin/cooling-time
    prefix/bin/cooling-time "$REFERENCE/hot-star.txt" >times.txt
    # The paper's limit for the hot star is four thin cooling times.
    close "$(col t_thin times.txt | sort -g | sed -n 1p)" "$(dt-audit "$REFERENCE/hot-star.txt" | col dt_thin | sort -g | sed -n 1p) / 4" 1e-6
}
