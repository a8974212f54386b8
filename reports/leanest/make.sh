#!/bin/sh
# The most throughput per gate. Run it from the repository's root.
exec "${SPECSC:-specsc}" sweep studies/leanest.yaml --out "${1:-leanest}"
