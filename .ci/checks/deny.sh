#!/usr/bin/env bash
# The dependencies have the licences, versions and sources that deny.toml allows.
set -euo pipefail
source .ci/tools.sh
need_cargo_tool cargo-deny 0.19
cargo deny --locked check licenses bans sources
