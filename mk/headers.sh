#!/bin/sh
# Usage: headers.sh FOLDER
# Writes the headers of mk/released-headers into FOLDER, each at its released path.
set -eu
folder=$1
kept='Kept for old programs. New ones include <radstep.h>; see radstep-compatibility(7).'

grep -v '^#' mk/released-headers >"$folder/list"
# shellcheck disable=SC2046 # the paths have no blanks
(cd "$folder" && mkdir -p $(tr ' ' '\n' <list | sed 's,/[^/]*$,,' | sort -u))

awk -v folder="$folder" -v kept="/* $kept */" '
    function copy(header,    file, line, status) {
        file = folder "/" header
        print kept >file
        while ((status = getline line <("lib/" header)) > 0)
            print line >file
        if (status < 0) {
            print "lib/" header " is gone; give its new place in mk/released-headers" >"/dev/stderr"
            exit 1
        }
        close("lib/" header)
        close(file)
    }
    {
        stays = NF == 1 || $2 == $1
        for (i = stays ? 1 : 2; i <= NF; i++)
            copy($i)
        file = folder "/" $1
        if (!stays)
            print kept >>file
        for (i = 2 + stays; i <= NF; i++)
            print "#include \"" $i "\"" >>file
        close(file)
    }' "$folder/list"
rm "$folder/list"
