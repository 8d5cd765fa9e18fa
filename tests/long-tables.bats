# Tables so long that they are read and written in blocks, and by several threads.
load helpers

# 40 x 40 x 24 points, of which the n-th is on line n + 4.
setup_file() {
    awk 'BEGIN { print "# opacity = 1\n# g = 0\n# eos = ideal\nx y z rho T"
        for (n = 0; n < 38400; n++)
            printf "%d %d %d 1e-7 %.1f\n", n % 40 * 1e6, int(n / 40) % 40 * 1e6, int(n / 1600) * 1e6, 5000 + n / 10 }' \
        >"$BATS_FILE_TMPDIR/box.txt"
}

copy() { rh-run --steps 0 --radiation off --scheme centred "$@"; }

@test "every row arrives, on any number of threads" {
    copy --threads 3 "$BATS_FILE_TMPDIR/box.txt" | grep -v history >three.txt
    copy --threads 1 "$BATS_FILE_TMPDIR/box.txt" | grep -v history | cmp - three.txt
    col T three.txt | awk '($1 - 5000 - (NR - 1) / 10) ^ 2 > 1e-12 { exit 1 } END { exit NR != 38400 }'
}

@test "line endings, comments and repeated rows far down change nothing" {
    copy "$BATS_FILE_TMPDIR/box.txt" | grep -v '^#' >plain.txt
    awk '{ printf "%s\r\n", $0 } NR == 20000 || NR == 36000 { print } NR == 37000 { print "# a remark\n" }' \
        "$BATS_FILE_TMPDIR/box.txt" >odd.txt
    copy odd.txt | grep -v '^#' | cmp - plain.txt
    dd if=odd.txt status=none | copy | grep -v '^#' | cmp - plain.txt
}

@test "a fault far down is told with its own line" {
    spoil() { awk -v c="$1" -v to="$2" 'NR == 36123 || NR == 36200 { $c = to } 1' "$BATS_FILE_TMPDIR/box.txt" >bad.txt; }
    spoil 4 -1
    refuses 1 'bad.txt:36123: rho is -1' copy bad.txt
    spoil 5 warm
    refuses 1 "bad.txt:36123: T is 'warm'" copy bad.txt
    spoil 1 7
    refuses 1 'bad.txt:36123: x is 7 cm where the grid has' copy bad.txt
}
