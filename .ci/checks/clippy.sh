#!/usr/bin/env bash
# The Rust code is formatted and free of lint: with the command, as a library alone, in each binding, and under the
# fuzz targets.
set -euo pipefail
cargo fmt --all --check
cargo fmt --check --manifest-path .ci/fuzz/Cargo.toml
cargo fmt --check --manifest-path bindings/web/bindgen/Cargo.toml
cargo clippy --quiet --locked --all-targets -- -D warnings
cargo clippy --quiet --locked --no-default-features -- -D warnings
cargo clippy --quiet --locked --package arkrule-python -- -D warnings
cargo clippy --quiet --locked --package arkrule-web -- -D warnings

# With the same versions, settings and target folder, the dependencies that were just checked serve again. RUSTFLAGS
# would undo that, so a wrapper sets `fuzzing`. Nothing is linked, so libFuzzer's C++ need not be compiled.
target=${CARGO_TARGET_DIR:-target}
cp Cargo.lock .ci/fuzz
sed -n '/^\[profile\.dev/,/^$/p' Cargo.toml >"$target/dev-profile.toml"
RUSTC_WRAPPER=$PWD/.ci/fuzz/rustc-wrapper.sh CUSTOM_LIBFUZZER_PATH=unused/libfuzzer.a \
  cargo clippy --quiet --manifest-path .ci/fuzz/Cargo.toml --target-dir "$target" --config "$target/dev-profile.toml" \
  -- -D warnings
