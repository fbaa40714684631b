#!/usr/bin/env bash
# What an author of XPath types by habit means what it says, and each addition to profiles works.
set -euo pipefail
ARKRULE="$ARKRULE" python3 -B "$SHARED/cases/language.py"
