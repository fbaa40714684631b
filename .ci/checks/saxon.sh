#!/usr/bin/env bash
# Generated expressions have the values that Saxon gives them: with the optimiser, without it, and once exported.
set -euo pipefail
source .ci/tools.sh
# Saxon's own optimiser errs on about one expression in 500, so the version and the seed are fixed.
need_python saxonche==13.1.1
TZ=UTC python -B .ci/checks/saxon.py "$ARKRULE"
