#!/usr/bin/env bash
# Each report format is valid against its schema, and tells the same findings as the JSON.
set -euo pipefail
source .ci/tools.sh
need_python jsonschema junitparser lxml
python .ci/checks/reports.py "$ARKRULE" "$SHARED"
