#!/bin/sh
# Remakes the synthesis report with the binary in $SPECSC, into the folder $1 (default: this one).
# Needs python3, yosys, opensta and qflow-tech-osu018, and about half an hour of one core. The
# syntheses are kept in $SPECSC_SYNTHESES (default: target/syntheses), and are reused from there.
set -eu
here=$(dirname "$0")
exec python3 -B "$here/page.py" "${SPECSC:?set it to the specsc binary}" \
    "${SPECSC_SYNTHESES:-$here/../../target/syntheses}" "${1:-$here}"
