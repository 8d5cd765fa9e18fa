# The C tests in tests/unit, which `make check` builds.
load helpers

@test "every unit test passes" {
    local source name failed=0
    for source in "$ROOT"/tests/unit/*.c; do
        name=$(basename "$source" .c)
        (cd "$ROOT" && "$BUILD_DIR/unit/$name") || {
            echo "unit test $name failed"
            failed=1
        }
    done
    [ "$failed" -eq 0 ]
}
