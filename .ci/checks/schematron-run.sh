#!/usr/bin/env bash
# Schemas in Schematron pass the conformance cases and find what lxml finds, and an export can be read back.
set -euo pipefail
source .ci/tools.sh
need_python lxml
python -B "$SHARED/tools/score_schematron.py" "$ARKRULE"
python -B .ci/checks/schematron_run.py "$ARKRULE" "$SHARED"
