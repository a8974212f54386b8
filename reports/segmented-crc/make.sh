#!/bin/sh
# Segmented CRCs. Run it from the repository's root.
exec "${SPECSC:-specsc}" sweep studies/segmented-crc.yaml --out "${1:-segmented-crc}"
