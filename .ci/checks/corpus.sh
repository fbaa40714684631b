#!/usr/bin/env bash
# Every case of the corpora gets the expected verdict.
set -euo pipefail
python3 "$SHARED/tools/score.py" "$ARKRULE" eark
