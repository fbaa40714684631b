#!/usr/bin/env bash
# Installed from a git repository of `cargo package`'s output, with its sources gone, the binary has its built-in
# profiles. The build reuses the target folder, so only arkrule itself is compiled, and that unoptimised.
set -euo pipefail

target=${CARGO_TARGET_DIR:-$PWD/target}
work=$(mktemp -d)
repository=$work/arkrule-install-check-$$
forget_repository() { rm -rf "$repository" "${CARGO_HOME:-$HOME/.cargo}"/git/{db,checkouts}/"${repository##*/}"-*; }

# A build in the target folder replaces the optimised binary there.
[ ! -e "$target/release/arkrule" ] || cp -p "$target/release/arkrule" "$work/optimised"
clean_up() {
  rm -f "$target/release/arkrule"
  [ ! -e "$work/optimised" ] || cp -p "$work/optimised" "$target/release/arkrule"
  # Cargo takes sources from git to be unchanged, and would reuse this build in the next run.
  find "$target/release/.fingerprint" -maxdepth 1 -name 'arkrule-*' -newer "$work/expected" -exec rm -rf {} + || true
  forget_repository
  rm -rf "$work"
}
trap clean_up EXIT

cp -r examples/harbour examples/harbour-faulty "$work"
results() (
  cd "$work"
  "$1" profiles
  "$1" check harbour --format json
  "$1" check harbour-faulty --format json || [ $? = 1 ]
)
results "$ARKRULE" >"$work/expected"

# The crate has only files that git has too, so what builds from it builds from either.
cargo package --quiet --locked --no-verify --allow-dirty --target-dir "$work/packed"
git init --quiet "$repository"
tar -xzf "$work"/packed/package/arkrule-*.crate -C "$repository" --strip-components=1
# It leaves out the workspace and the other packages, which `cargo install --git` comes across in the real repository.
cp Cargo.toml Cargo.lock "$repository"
git ls-files -z --cached --others --exclude-standard '*/Cargo.toml' | xargs -0 dirname -z |
  xargs -0 git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$repository"
git -C "$repository" add --all
git -C "$repository" -c user.name=ci -c user.email=ci@localhost -c commit.gpgsign=false commit --quiet -m snapshot

cargo install --quiet --locked --target-dir "$target" --config profile.release.package.arkrule.opt-level=0 \
  --root "$work/installed" --git "file://$repository"
forget_repository

results "$work/installed/bin/arkrule" >"$work/found"
cmp "$work/expected" "$work/found"
echo "Once installed, it has the same profiles and gives the same reports."
