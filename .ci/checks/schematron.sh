#!/usr/bin/env bash
# The Schematron export is valid, and pyschematron and Saxon find with it what `arkrule check` finds.
set -euo pipefail
source .ci/tools.sh
need_newer_python 3.12 pyschematron saxonche==13.1.1
python -B .ci/checks/schematron.py "$ARKRULE" "$SHARED"
