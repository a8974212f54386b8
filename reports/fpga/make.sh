#!/bin/sh
# The FPGA decoders. Run it from the repository's root.
exec "${SPECSC:-specsc}" sweep studies/fpga.yaml --out "${1:-fpga}"
