#!/usr/bin/env bash
# Every case of the corpora gets the expected verdict.
set -euo pipefail
python3 "$SHARED/tools/score.py" "$ARKRULE" eark
python3 "$SHARED/tools/score.py" "$ARKRULE" siard

# The siard profile has a rule for each of the specification's 74 requirements.
ids=$(tail -n +2 "$SHARED/specs/siard/requirements.tsv" | cut -f1 | sort)
rules=$("$ARKRULE" rules --profile siard --format json | python3 -c '
import json, sys
print(*(rule["id"] for rule in json.load(sys.stdin)), sep="\n")' | sort)
missing=$(comm -23 <(echo "$ids") <(echo "$rules"))
if [ "$(wc -l <<<"$ids")" -ne 74 ] || [ -n "$missing" ]; then
  echo "expected 74 requirements, each with a rule in the siard profile; it lacks:" $missing >&2
  exit 1
fi
echo "74 of 74 SIARD requirements have a rule"
