#!/bin/sh
# The agreement table, from the results in designs.yaml. It fails if one is of other Verilog than
# today's: then run `specsc prove --out reports/cosim`.
set -eu
cp "$(dirname "$0")/designs.yaml" "$1"
exec "${SPECSC:-specsc}" prove --out "$1" --no-tools
