#!/bin/sh
# Each built-in target, fitted to its measurements.yaml. A page says if its measurements are of other
# Verilog than today's. With SPECSC_FRESH set that fails, and so does a fit that is not the shipped
# target. docs/cost.md says how to fit again.
set -eu
here=$(dirname "$0")
cat >"$1/README.md" <<'END'
# The estimates against synthesis

Each page is what `specsc calibrate` wrote for one built-in target: its error on designs that it was
not fitted to, every measurement, and its entries.

END
for name in osu018 asap7 ecp5; do
    mkdir "$1/$name"
    cp "$here/$name/measurements.yaml" "$1/$name"
    if [ -n "${SPECSC_FRESH:-}" ]; then
        "${SPECSC:-specsc}" calibrate --out "$1/$name" --no-tools
        cmp "$1/$name/$name.yaml" "$here/../../targets/$name.yaml"
    else
        "${SPECSC:-specsc}" calibrate --out "$1/$name" --no-tools --allow-stale
    fi
    echo "- [$name]($name/README.md)" >>"$1/README.md"
done
