#!/bin/sh
# 5G control channels. Run it from the repository's root.
exec "${SPECSC:-specsc}" sweep studies/nr.yaml --out "${1:-nr}"
