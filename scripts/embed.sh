#!/usr/bin/env bash
# Writes a C file that holds the named text files, for sim/base/embedded.h.
set -euo pipefail

echo '#include "sim/base/embedded.h"'
echo 'const Embedded embedded_files[] = {'
for file in "$@"; do
    echo "    {\"$file\","
    od -An -v -to1 "$file" | sed 's/ /\\/g; s/.*/     "&"/'
    echo '     ""},'
done
echo '    {0, 0}};'
