#!/usr/bin/env bash
# Generated expressions have the values that Saxon gives them: with the optimiser, without it, and once exported.
set -euo pipefail
source .ci/tools.sh
need_python saxonche
TZ=UTC python -B .ci/checks/saxon.py "$ARKRULE"
