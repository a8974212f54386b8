#!/bin/sh
# Tunes the schedules that ../schedules.yaml has for each code, with the binary $SPECSC.
set -eu
cd "$(dirname "$0")"

# The studies use seed 1, so nothing here is chosen on their frames.
tune() {
    "${SPECSC:-specsc}" tune --model semi-parallel-64 --set speculative.units=1 --seed 2 --frames 512 "$@" >/dev/null
}

for_code() {
    folder=$1
    shift
    tune "$@" --method threshold --schedule spec-sc --out "$folder/threshold.yaml"
    tune "$@" --allow speculation,syndrome --out "$folder/syndrome+tuned.yaml"
    tune "$@" --allow syndrome --target osu018 --out "$folder/syndrome-pruned.yaml"
}

for_code 4096-1024 --n 4096 --k 1024 --ebn0 2
for_code 4096-2048 --n 4096 --k 2048 --ebn0 2.5
for_code 4096-3584 --n 4096 --k 3584 --ebn0 4.5
for_code 5g-1024-512 --n 1024 --k 512 --construction 5g --ebn0 2.5
