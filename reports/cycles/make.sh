#!/bin/sh
# The main schedules on 64 PEs, each at its own estimated clock.
exec "${SPECSC:-specsc}" report --target osu018 --out "${1:-report}"
