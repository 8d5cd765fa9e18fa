# make install and uninstall.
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
