# The manual and the README say what the programs do.
load helpers

PROGRAMS=(mlt-atmos disc-structure rh-run dt-audit flux-avg rh-image rh-spectrum rh-opacity rh-plot)

# Writes the literal blocks under EXAMPLES to example-NN.sh, with roff's escapes undone.
manual_examples() {
    sed -e 's/\\&//g; s/\\-/-/g; s/\\(dq/"/g; s/\\(ti/~/g; s/\\(ha/^/g; s/\\(ga/`/g' \
        -e "s/\\\\(aq/'/g" -e 's/\\e/\\/g' "$1" |
        awk '/^\.Sh/ { wanted = $2 == "EXAMPLES" }
             /^\.Ed/ { file = "" }
             file != "" { print > file }
             wanted && /^\.Bd -literal/ { file = sprintf("example-%02d.sh", ++count) }'
}

# The same for the blocks fenced as sh.
readme_examples() {
    awk '/^```$/ { file = "" }
         file != "" { print > file }
         /^```sh$/ { file = sprintf("example-%02d.sh", ++count) }' "$1"
}

# run_examples EXTRACTOR DOCUMENT...: runs each document's examples in a folder of its own.
run_examples() {
    local extract=$1 document example count=0
    shift
    for document; do
        mkdir "$BATS_TEST_TMPDIR/${document##*/}"
        cd "$BATS_TEST_TMPDIR/${document##*/}" || return
        ln -s "$ROOT/examples" examples
        "$extract" "$document"
        for example in example-*.sh; do
            [ -e "$example" ] || continue
            count=$((count + 1))
            bash -e -o pipefail "$example" >example.out </dev/null || {
                echo "${document##*/}: this example fails:"
                cat "$example"
                return 1
            }
        done
    done
    [ "$count" -gt 0 ]
}

# The long options that a page describes.
documented() {
    grep '^\.It Fl' "$@" | grep -oE 'Fl -[a-z][a-z0-9-]*' | sed 's/^Fl -//; s/^no-//' | sort -u
}

declared() {
    for program; do
        "$program" --list-options
    done | cut -f 1 | sort -u
}

# bats test_tags=long
@test "the examples of the programs' pages run" {
    run_examples manual_examples "$ROOT"/man/*.1
}

@test "the examples of the pages on formats run" {
    run_examples manual_examples "$ROOT"/man/*.5
}

# bats test_tags=long
@test "the examples of the tutorial and the other guides run" {
    run_examples manual_examples "$ROOT"/man/*.7
}

# bats test_tags=long
@test "the examples of the README run" {
    run_examples readme_examples "$ROOT/README.md"
}

# Some need published files or a cluster, so no test can be sure to run them.
@test "the scripts in examples use only options that exist" {
    local of_other_tools=(cpus-per-task suffix)
    grep -hv '^#SBATCH' "$ROOT"/examples/*.{sh,slurm} | grep -oE -- '--[a-z][a-z0-9-]*' |
        sed 's/^--//; s/^no-//' | sort -u >used.txt
    [ -s used.txt ]
    run -1 grep -vxFf <(declared "${PROGRAMS[@]}" && printf '%s\n' "${of_other_tools[@]}") used.txt
}

@test "each option is in its program's page or in radstep-settings(5)" {
    for program in "${PROGRAMS[@]}"; do
        comm -23 <(declared "$program") <(documented "$ROOT/man/$program.1" "$ROOT/man/radstep-settings.5") |
            sed "s/^/$program --/"
    done >missing
    cat missing
    [ ! -s missing ]
}

@test "the manual describes no option that does not exist" {
    for program in "${PROGRAMS[@]}"; do
        comm -13 <(declared "$program") <(documented "$ROOT/man/$program.1") | sed "s/^/$program --/"
    done >surplus
    comm -13 <(declared "${PROGRAMS[@]}") <(documented "$ROOT/man/radstep-settings.5") >>surplus
    cat surplus
    [ ! -s surplus ]
}

@test "the README names every page of the manual, and the citation has the version" {
    for page in "$ROOT"/man/*.[1-9]; do
        grep -qF "man/${page##*/}" "$ROOT/README.md" || {
            echo "not in the README: $page"
            false
        }
    done
    grep -qx "version: $(rh-run --version | cut -d ' ' -f 3)" "$ROOT/CITATION.cff"
}
