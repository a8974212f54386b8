#!/bin/sh
# Schedules at equal PE count and equal area. Run it from the repository's root.
exec "${SPECSC:-specsc}" sweep studies/schedules.yaml --out "${1:-schedules}"
