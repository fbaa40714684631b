#!/bin/sh
# The pass over the tables must agree with xmllint on whether each is valid against its XSD.
set -eu
command -v xmllint >/dev/null || { apt-get update -qq && apt-get install -y -qq libxml2-utils; }
python3 -B .ci/checks/tables.py "$ARKRULE" "$SHARED"
