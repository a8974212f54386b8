#!/bin/sh
# Pipeline depth. Run it from the repository's root.
exec "${SPECSC:-specsc}" sweep studies/pipeline-depth.yaml --out "${1:-pipeline-depth}"
