#!/usr/bin/env bash
# The DILCIS Board's testCase.xml files pass as they are, and so do the cases whose packages they only describe.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -xJf "$SHARED/corpus/eark.tar.xz" -C "$scratch"
python3 "$SHARED/tools/make_package.py" "$scratch/generated" >/dev/null
cp .ci/checks/dilcis-described.yaml "$scratch"
"$ARKRULE" test "$scratch/eark"
for profile in sip-2.0.4 sip-2.1.0 sip-2.2.0; do
  "$ARKRULE" test "$scratch/dilcis-described.yaml" --profile "$profile"
done
