#!/usr/bin/env bash
# The example layer finds in meemoo's own sample packages just what meemoo.yaml says, and is detected for them.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tar -xf "$SHARED/corpus/producers.tar.xz" -C "$scratch" producers/meemoo
cp -r examples/meemoo .ci/checks/meemoo.yaml "$scratch"
"$ARKRULE" test "$scratch/meemoo.yaml"

for package in "$scratch"/producers/meemoo/uuid-*; do
  report=$("$ARKRULE" check --profile-dir examples/meemoo --format json "$package" || [ $? = 1 ])
  python3 -c 'import json, sys; assert json.load(sys.stdin)["profile"] == "meemoo-basic"' <<<"$report"
done
