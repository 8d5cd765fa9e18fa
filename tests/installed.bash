# For tests of the library as others get it. Installs the build under test once, into PREFIX.
setup_file() {
    export PREFIX=$BATS_FILE_TMPDIR/prefix
    export PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig
    export EXAMPLES=$PREFIX/share/doc/radstep/examples
    make -s -C "$ROOT" -o all install BUILD="$BUILD_DIR" PREFIX="$PREFIX"
}

# build PACKAGE PROGRAM ARGUMENT...: links PREFIX/bin/PROGRAM, where it finds the presets.
build() {
    local compiler flags
    read -ra compiler <<<"${CC:-cc} ${CFLAGS:-}"
    read -ra flags <<<"$(pkg-config --cflags --libs "$1")"
    "${compiler[@]}" "${@:3}" "${flags[@]}" -lm -o "$PREFIX/bin/$2"
}

# need_host PROGRAM: it is not built with our flags, and so lacks the sanitizers' runtime.
need_host() {
    command -v "$1" >/dev/null || skip "no $1"
    [[ ${CFLAGS:-} != *-fsanitize* ]] || skip "$1 cannot load a sanitized library"
}
