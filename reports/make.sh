#!/usr/bin/env bash
# Remakes the reports in this folder, or checks that they are current.
#
#   reports/make.sh [--check] [--fresh] [NAME...]
#
# A page says so if its syntheses or co-simulations are of earlier Verilog. --fresh makes that a failure.
# Each folder NAME has its own make.sh, which runs $SPECSC and writes into the folder given as its
# argument. Only the Markdown and SVG that it writes are kept. $SPECSC defaults to a release build.
set -euo pipefail
shopt -s nullglob
export LC_ALL=C

check=false names=()
for argument in "$@"; do
    case $argument in
        --check) check=true ;;
        --fresh) export SPECSC_FRESH=1 ;;
        -*) echo "usage: reports/make.sh [--check] [--fresh] [NAME...]" >&2 && exit 2 ;;
        *) names+=("$(basename "$argument")") ;;
    esac
done

[[ ${SPECSC:-} == */* ]] && SPECSC=$(cd "$(dirname "$SPECSC")" && pwd)/$(basename "$SPECSC")
cd "$(dirname "$0")/.."
if [[ -z ${SPECSC:-} ]]; then
    cargo build --release --quiet --bin specsc
    SPECSC=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)/release/specsc
fi
export SPECSC

if [[ ${#names[@]} == 0 ]]; then
    for folder in reports/*/; do
        names+=("$(basename "$folder")")
    done
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
stale=false

# The files that a report owns in a folder.
pages() { (cd "$1" && find . -type f \( -name '*.md' -o -name '*.svg' \)); }

# Makes reports/$1 what $scratch/$1 is, or with --check says that it is not.
settle() {
    local made=$scratch/$1 kept=reports/$1
    cmp -s "$made" "$kept" && return
    if $check; then
        stale=true
        if [[ -e $made ]]; then echo "stale: $kept" >&2; else echo "stray: $kept" >&2; fi
    elif [[ -e $made ]]; then
        mkdir -p "$(dirname "$kept")" && cp "$made" "$kept"
    else
        rm "$kept"
    fi
}

for name in "${names[@]}"; do
    if [[ ! -x reports/$name/make.sh ]]; then
        echo "stray: reports/$name has no executable make.sh" >&2 && exit 1
    fi
    echo "making reports/$name" >&2
    mkdir "$scratch/$name"
    "reports/$name/make.sh" "$scratch/$name" >/dev/null
    if [[ -n ${SPECSC_FRESH:-} ]] && grep -rqs --include='*.md' 'These measurements are old' "$scratch/$name"; then
        echo "reports/$name draws syntheses of earlier Verilog; make them again" >&2 && exit 1
    fi
    while read -r page; do
        settle "$name/${page#./}"
    done < <({ pages "$scratch/$name" && pages "reports/$name"; } | sort -u)
done

{
    echo "# Reports"
    echo
    echo "Every number and figure here is computed. \`reports/make.sh\` remakes them, and"
    echo "\`reports/make.sh --check\` fails if one is stale. [The manual](../docs/reports.md) has more."
    echo
    for page in reports/*/README.md; do
        name=$(basename "$(dirname "$page")")
        echo "- [$(sed -n '/^# /{s///p;q;}' "$page")]($name/README.md)"
    done
} >"$scratch/README.md"
for page in reports/*.svg reports/*.md; do
    [[ $page == reports/README.md ]] || settle "$(basename "$page")"
done
settle README.md

# What a report's own make.sh leaves behind must not be committed.
if $check && git rev-parse --git-dir >/dev/null 2>&1; then
    while read -r file; do
        echo "stray: $file" >&2 && stale=true
    done < <(git ls-files reports | grep -E '\.(html|csv|json|png)$')
fi

if $stale; then
    echo "run reports/make.sh, and commit what it changes" >&2
    exit 1
fi
