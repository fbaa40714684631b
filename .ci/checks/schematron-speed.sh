#!/usr/bin/env bash
# eark-validator's schemas, which are in $SHARED, run at least 5 times as fast as under lxml.
# Runs alone.
set -euo pipefail
source .ci/tools.sh
need_command time
need_python lxml
python -B benches/run.py --arkrule "$ARKRULE" --group schematron --runs 3
