#!/bin/sh
# Semi-parallel against fully parallel. Run it from the repository's root.
exec "${SPECSC:-specsc}" sweep studies/parallelism.yaml --out "${1:-parallelism}"
