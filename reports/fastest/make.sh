#!/bin/sh
# The lowest latency. Run it from the repository's root.
exec "${SPECSC:-specsc}" sweep studies/fastest.yaml --out "${1:-fastest}"
