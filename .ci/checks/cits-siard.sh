#!/bin/sh
# The generated CITS SIARD package conforms, and each way of breaking it is reported under its requirement.
set -eu
PYTHONPATH="$SHARED/tools" python3 .ci/checks/cits_siard.py "$ARKRULE"
