#!/bin/sh
# The agreement table, from the results in designs.yaml. The page says if one is of other Verilog than
# today's, and with SPECSC_FRESH set that fails: then run `specsc prove --out reports/cosim`.
set -eu
cp "$(dirname "$0")/designs.yaml" "$1"
[ -z "${SPECSC_FRESH:-}" ] || exec "${SPECSC:-specsc}" prove --out "$1" --no-tools
exec "${SPECSC:-specsc}" prove --out "$1" --no-tools --allow-stale
