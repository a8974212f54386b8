#!/bin/sh
# Remakes this report in the folder $1 (default: this one), with the binary $SPECSC.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
exec "$here/../../studies/publish.sh" "${1:-$here}" pipeline-depth
