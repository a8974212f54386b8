#!/bin/sh
# Attempts beside lists, at equal error rate. Run it from the repository's root.
exec python3 "$(dirname "$0")/compare.py" "${SPECSC:-specsc}" "${1:-attempts}"
