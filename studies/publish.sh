#!/bin/sh
# publish.sh OUT STUDY...: sweeps each study, then writes the first one's page in OUT.
set -eu
studies=$(cd "$(dirname "$0")" && pwd)
out=$1
page=$2
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for study; do
    "${SPECSC:-specsc}" sweep "$studies/$study.yaml" --out "$work/$study" >/dev/null
done
cargo run --quiet --manifest-path "$studies/../Cargo.toml" --example study-pages -- "$page" "$work" "$work/page"
mkdir -p "$out"
cp "$work"/page/*.md "$work"/page/*.svg "$out"
