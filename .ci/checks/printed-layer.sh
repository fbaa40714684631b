#!/usr/bin/env bash
# The local layer that the reference material prints compiles without a warning, and each of its lines has its effect.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
awk '/^profile city-archive /{inside=1} inside && /^```/{exit} inside' "$SHARED"/*.md > "$scratch/city-archive.rules"
mkdir "$scratch/tests"
cp .ci/checks/printed-layer.yaml "$scratch/tests"
python3 "$SHARED/tools/make_package.py" "$scratch/tests/generated" >/dev/null
"$ARKRULE" test "$scratch/city-archive.rules" --min-coverage 100 2>&1 | tee "$scratch/output"
! grep -q '^warning' "$scratch/output"
