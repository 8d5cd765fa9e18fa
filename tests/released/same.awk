# Usage: awk -f same.awk OLD NEW
# Fails unless the table NEW has the rows of OLD, its columns in their places with their units, and
# its header keys. NEW may have more columns and keys. Processors round differently, so a cell may
# be off by a small part of its column's largest.
function abs(x) { return x < 0 ? -x : x }
function numeric(text) { return text ~ /^-?[0-9.]+(e[-+]?[0-9]+)?$/ }
function fault(text) { if (++faults <= 10) print text }

# The words of `old` must begin `new`.
function begins(what, old, new,    a, b, i, count) {
    count = split(old, a, /,? /)
    split(new, b, /,? /)
    for (i = 1; i <= count; i++)
        if (numeric(a[i]) && numeric(b[i]) ? abs(a[i] - b[i]) > TOLERANCE * abs(a[i]) : a[i] != b[i])
            return fault(what " was \"" old "\" and is \"" new "\"")
}

BEGIN { TOLERANCE = 1e-7 }
FNR == 1 { file++; names[file] = $0 }
/^# units: / { units[file] = $0 }
/^# [^ ]+ = / { header[file, $2] = $0; if (file == 1) keys[$2] }
/^#/ || NF == 0 { next }
{ row[file, ++rows[file]] = $0 }
file == 1 { for (c = 1; c <= NF; c++) if (numeric($c) && abs($c) > largest[c]) largest[c] = abs($c) }

END {
    begins("the line of names", names[1], names[2])
    begins("the line of units", units[1], units[2])
    for (key in keys)
        begins(key, header[1, key], header[2, key])
    if (rows[1] != rows[2] || rows[1] == 0)
        fault("there were " rows[1] " rows and there are " rows[2] + 0)
    split(names[1], name)
    for (r = 1; r <= rows[1]; r++) {
        split(row[2, r], is)
        for (c = split(row[1, r], was); c > 0; c--)
            if (numeric(was[c]) && numeric(is[c]) ? abs(was[c] - is[c]) > TOLERANCE * largest[c] : was[c] != is[c])
                fault("row " r ": " name[c + 1] " was " was[c] " and is " is[c])
    }
    exit faults > 0
}
