#!/usr/bin/env bash
# Installed from `cargo package`'s output and from git, with its sources gone, the binary has its built-in profiles.
# The builds reuse the target directory, so only arkrule itself is compiled, and that unoptimised.
set -euo pipefail

install() {
  cargo install --quiet --locked --target-dir "$target" --config profile.release.package.arkrule.opt-level=0 "$@"
}

target=${CARGO_TARGET_DIR:-$PWD/target}
work=$(mktemp -d)
repository=$work/arkrule-install-check-$$
# A build in the target directory replaces the binary that the other checks use.
cp -p "$ARKRULE" "$work/original"
forget_repository() { rm -rf "$repository" "${CARGO_HOME:-$HOME/.cargo}"/git/{db,checkouts}/"${repository##*/}"-*; }
trap 'cp -p --remove-destination "$work/original" "$ARKRULE"; forget_repository; rm -rf "$work"' EXIT

cp -r examples/harbour examples/harbour-faulty "$work"
outside() { (cd "$work" && "$@"); }
results() {
  "$1" profiles
  "$1" check harbour --format json
  "$1" check harbour-faulty --format json || [ $? = 1 ]
}
outside results "$work/original" > "$work/expected"

cargo package --quiet --locked --no-verify --allow-dirty --target-dir "$work/packed"
mkdir "$work/crate"
tar -xzf "$work"/packed/package/arkrule-*.crate -C "$work/crate" --strip-components=1
install --root "$work/from-crate" --path "$work/crate"
rm -rf "$work/crate"

# A repository of the working tree, so that what is not yet committed is checked too.
git init --quiet "$repository"
git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$repository"
git -C "$repository" add --all
git -C "$repository" -c user.name=ci -c user.email=ci@localhost -c commit.gpgsign=false commit --quiet -m snapshot
install --root "$work/from-git" --git "file://$repository"
forget_repository

for origin in crate git; do
  outside results "$work/from-$origin/bin/arkrule" > "$work/found"
  cmp "$work/expected" "$work/found"
  echo "Installed from $origin, it has the same profiles and gives the same reports."
done
