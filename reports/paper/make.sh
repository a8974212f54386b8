#!/bin/sh
# The Spec-SC paper, reproduced.
exec "${SPECSC:-specsc}" paper --out "${1:-$(dirname "$0")}"
