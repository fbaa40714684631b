#!/usr/bin/env bash
# Packages and profiles that are built to do harm get a clear refusal, within 2 GiB and 10 s.
# Runs alone.
set -euo pipefail
python3 .ci/checks/limits.py "$ARKRULE"
