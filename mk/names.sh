#!/bin/sh
# Usage: names.sh [PROGRAM]...
# Writes cli_pipeline (cmd/cli/parts.h), the settings of the programs, as C.
set -eu

echo '#include "cli/parts.h"'
echo 'const cli_known cli_pipeline[] = {'
for program; do
    options=$("$program" --list-options)
    echo "$options" | awk -v program="${program##*/}" \
        '$2 != "command" { printf "    {\"%s\", \"%s\", %d},\n", program, $1, $2 == "list" }'
done
echo '    {0}};'
