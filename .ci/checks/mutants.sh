#!/usr/bin/env bash
# One change to a METS file is one cause: at least 85% of the mutants give one finding without `caused_by`, and none
# more than four.
set -euo pipefail
source .ci/tools.sh
need_python lxml
ARKRULE=$ARKRULE python3 "$SHARED/cases/mutants.py"
