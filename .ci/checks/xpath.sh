#!/usr/bin/env bash
# The W3C's cases for XPath 2.0: no wrong value, no crash, and at least 97% right.
set -euo pipefail
python3 -B "$SHARED/tools/score_xpath.py" "$ARKRULE" --list
