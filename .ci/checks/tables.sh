#!/usr/bin/env bash
# The pass over the tables must agree with xmllint on whether each is valid against its XSD.
set -euo pipefail
source .ci/tools.sh
need_command xmllint libxml2-utils
python3 -B .ci/checks/tables.py "$ARKRULE" "$SHARED"
