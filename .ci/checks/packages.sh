#!/usr/bin/env bash
# Packages that real tools write get the right verdict, and the profiles are neither weaker nor stricter than their clauses.
set -euo pipefail
source .ci/tools.sh
need_python lxml
status=0
python3 "$SHARED/tools/score.py" "$ARKRULE" producers || status=1
ARKRULE="$ARKRULE" python3 "$SHARED/cases/packages.py" || status=1
ARKRULE="$ARKRULE" python3 "$SHARED/cases/profiles.py" || status=1
exit "$status"
