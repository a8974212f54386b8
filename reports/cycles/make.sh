#!/bin/sh
# The default report: the eight main schedules on 64 PEs.
exec "${SPECSC:-specsc}" report --out "${1:-$(dirname "$0")}"
