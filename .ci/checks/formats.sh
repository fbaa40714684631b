#!/usr/bin/env bash
# ZIP, TAR, XML, XSD and SARIF agree with their specifications, and a failing machine gives no verdict.
set -euo pipefail
source .ci/tools.sh
need_command tar tar
need_command zip zip
need_command bsdtar libarchive-tools
ARKRULE="$ARKRULE" python3 "$SHARED/cases/formats.py"
