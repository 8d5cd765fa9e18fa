# What release 0.1.0 offered still works: the promises of radstep-compatibility(7).
load helpers
load installed

RELEASED=$ROOT/tests/released
export CENTRED='--scheme centred'

released_headers() {
    sed -n 's/^#ifdef \([a-z]*\)_\(.*\)_h$/\1\/\2.h/p' "$RELEASED"/declared/*.inc
}

# as_before PATTERN: the commands whose names match print what they did.
as_before() {
    local name command count=0 failed=0
    while read -r name command; do
        [[ $name =~ ^($1)$ ]] || continue
        count=$((count + 1))
        cp -r "$RELEASED/stored" "$name"
        (cd "$name" && bash -o pipefail -c "$command" </dev/null) >"$name.txt" &&
            awk -f "$RELEASED/same.awk" "$RELEASED/expected/$name.txt" "$name.txt" && continue
        echo "not as before: $command"
        failed=1
    done <"$RELEASED/commands"
    [ "$count" -gt 0 ] && [ "$failed" -eq 0 ]
}

# bats test_tags=long
@test "each released header compiles alone, and declares what it did" {
    read -ra compiler <<<"${CC:-cc} -std=c11 -Wall -Werror -fsyntax-only $(pkg-config --cflags radstep)"
    failed=0
    for header in $(released_headers); do
        "${compiler[@]}" -include "$header" "-D${header//[\/.]/_}" "$RELEASED/declared.c" || {
            echo "in $header"
            failed=1
        }
    done
    [ "$(released_headers | wc -l)" -eq 134 ] && [ "$failed" -eq 0 ]
}

@test "each released function links, in a program that also includes radstep.h" {
    sed -n 's/^SYMBOL(\([a-z0-9_]*\),.*/-Wl,--require-defined=\1/p' "$RELEASED"/declared/*.inc >symbols
    cat >both.c <<'END'
#include <base/version.h>
#include <radstep.h>
#include <run/run.h>
#include <stability/audit.h>
#include <string.h>
int main(void) { return strcmp(radstep_version(), RS_VERSION); }
END
    build radstep both both.c @symbols
    "$PREFIX/bin/both"
}

@test "no other header is installed, and each old one says why it is" {
    cd "$PREFIX/include/radstep"
    run -0 find . -type f ! -exec grep -q 'Kept for old programs' {} \; -print
    [ -z "$output" ]
    diff <(released_headers | sort) <(awk '!/^#/ { print $1 }' "$ROOT/mk/released-headers" | sort)
    diff <(find . -type f | cut -c 3- | sort) <(grep -v '^#' "$ROOT/mk/released-headers" | tr ' ' '\n' | sort -u)
}

@test "the released C example builds, needs no shared radstep, and agrees with the audit" {
    build radstep cooling-time "$RELEASED/cooling-time.c"
    run -1 grep libradstep <(objdump -p "$PREFIX/bin/cooling-time")
    "$PREFIX/bin/cooling-time" "$RELEASED/stored/star.txt" >times.txt
    # The paper's limit in thin gas is four cooling times.
    close "$(col t_thin times.txt | sed -n 5p)" "$(col dt_thin "$RELEASED/expected/text-audit.txt" | sed -n 5p) / 4" 1e-6
}

@test "each released option is there, with its kind and its choices" {
    for list in "$RELEASED"/options/*.txt; do
        "$(basename "$list" .txt)" --list-options | awk -F '\t' '
            NR == FNR { kind[$1] = $2; choices[$1] = " " $3 " "; next }
            kind[$1] != $2 && !($2 == "number" && kind[$1] == "list") { print FILENAME ": " $1 }
            $2 == "choice" || $2 == "pair" {
                for (i = split($3, word, " "); i > 0; i--)
                    if (!index(choices[$1], " " word[i] " ")) print FILENAME ": " $1 " " word[i]
            }' - "$list"
    done >lost
    cat lost
    [ ! -s lost ]
}

@test "the exit codes are 0 for done, 1 for failed and 2 for wrong usage" {
    run -0 dt-audit --require 1e-9 "$RELEASED/stored/star.txt"
    run -1 dt-audit --require 1h "$RELEASED/stored/star.txt"
    run -1 rh-run --steps 1 absent.txt
    run -2 rh-run --steps many "$RELEASED/stored/star.txt"
}

@test "the models are built as they were" {
    as_before 'star|disc'
}

@test "stored text, CSV and ECSV open whole, and go on as they did" {
    as_before 'text.*|csv.*|ecsv.*|implicit|stream|find-dt'
}

@test "a stored config and snapshot folder go on as they did" {
    as_before 'config|resume|series|means'
}

@test "stored HDF5 opens whole, and goes on as it did" {
    rh-run --steps 0 -o probe.h5 "$RELEASED/stored/star.txt" 2>probe.err || {
        grep -q libhdf5 probe.err
        skip "built without HDF5"
    }
    as_before 'hdf5.*'
}

@test "the comparison notices a changed cell, a lost row, a lost key and a moved column" {
    old=$RELEASED/expected/text.txt
    awk -f "$RELEASED/same.awk" "$old" "$old"
    # shellcheck disable=SC2016 # awk expands these
    for change in '!/^#/ && !done++ { $2 *= 1.001 }' '!/^#/ && !done++ { next }' '/^# held-top/ { next }' \
        'NR == 1 { $2 = "new " $2 }'; do
        awk "$change { print }" "$old" >new.txt
        run -1 awk -f "$RELEASED/same.awk" "$old" new.txt
    done
}
