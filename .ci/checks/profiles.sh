#!/usr/bin/env bash
# The built-in profiles and the example layers are fully tested, free of lint and formatted. So is a copy of each.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

names=()
for file in profiles/*/profile.rules; do
  names+=("$(basename "$(dirname "$file")")")
done

status=0
run() { echo "arkrule $*"; "$ARKRULE" "$@" || status=1; }

# `cargo test` runs the built-in profiles' suites by name. Here they run on the copies.
for profile in examples/layers/*.rules examples/meemoo/profile.rules; do
  run test "$profile" --min-coverage 100
done
run lint "${names[@]}" examples/layers/*.rules examples/meemoo/profile.rules
run fmt --check profiles examples

for name in "${names[@]}"; do
  "$ARKRULE" profiles --copy "$name" "$scratch/my-$name" >/dev/null
  run test "$scratch/my-$name" --min-coverage 100
  run diff "$name" "$scratch/my-$name"
done
exit "$status"
