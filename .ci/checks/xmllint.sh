#!/usr/bin/env bash
# XSD validation and the mets profile's own rules must agree with xmllint.
set -euo pipefail
source .ci/tools.sh
need_command xmllint libxml2-utils
python3 .ci/checks/xmllint.py "$ARKRULE" "$SHARED"
