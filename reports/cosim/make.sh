#!/bin/sh
# Remakes the agreement table with the binary in $SPECSC, into the folder $1 (default: this one).
# Needs python3, verilator, make and g++. $JOBS designs run at once (default: one for each core).
set -eu
here=$(dirname "$0")
exec python3 -B "$here/agreement.py" "${SPECSC:?set it to the specsc binary}" "${1:-$here}"
