#!/usr/bin/env bash
# .ci/pack.sh FOLDER TARGET OUTPUT: tries the binary in FOLDER, and packs it for a release in the folder OUTPUT.
set -euo pipefail
target=$2
binary=$1/arkrule
[[ $target != *windows* ]] || binary+=.exe
"$binary" check examples/harbour

name=arkrule-$("$binary" --version | cut -d' ' -f2)-$target
mkdir -p "$3/$name"
cp "$binary" README.md CHANGELOG.md LICENSE-* "$3/$name"
cp -R docs examples "$3/$name"
cd "$3"
if [[ $target == *windows* ]]; then
  7z a "$name.zip" "$name"
else
  tar -czf "$name.tar.gz" "$name"
fi
rm -r "$name"
