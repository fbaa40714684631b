#!/usr/bin/env bash
# The requirements that the AIP texts name are just the enabled rules of their profiles.
set -euo pipefail
for text in "$SHARED"/specs/aip/text-*; do
  version=$(grep -oE '[0-9]+\.[0-9]+\.[0-9]+' <<<"${text##*/}")
  named=$(grep -oE '\bAIP[0-9]+\**:' "$text" | tr -d '*:' | sort -u)
  rules=$("$ARKRULE" rules --profile "aip-$version" --format json | python3 -c '
import json, sys
print(*(rule["id"] for rule in json.load(sys.stdin) if rule["mode"] != "disabled"), sep="\n")' | grep -E '^AIP[0-9]' | sort)
  diff <(echo "$named") <(echo "$rules")
  echo "aip-$version: $(wc -l <<<"$named") requirements, each with a rule"
done
