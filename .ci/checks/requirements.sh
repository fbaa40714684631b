#!/usr/bin/env bash
# Every requirement of the published METS profiles is in its built-in profile at its level, or that says why not.
# Each of them can also be imported, and the imported profiles check packages.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python3 .ci/checks/requirements.py "$ARKRULE" "$SHARED/specs" "$scratch"
"$ARKRULE" fmt --check "$scratch"
cp -r .ci/checks/imported.yaml examples/harbour "$scratch"
"$ARKRULE" test "$scratch/imported.yaml"
