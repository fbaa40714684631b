#!/usr/bin/env bash
# The project's own tests.
set -euo pipefail
cargo test --quiet --locked
