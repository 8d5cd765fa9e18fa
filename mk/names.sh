#!/bin/sh
# Usage: names.sh [PROGRAM]...
# Writes cli_pipeline (cmd/cli/parts.h), the settings of the programs, as C.
set -eu

echo 'const char *const cli_pipeline[] = {'
for program; do
    options=$("$program" --list-options)
    echo "$options" | awk -v program="${program##*/}" \
        '$2 != "command" { printf "    \"%s\", \"%s\",\n", program, $1 }'
done
echo '    0};'
