#!/bin/sh
# XSD validation and the mets profile's own rules must agree with xmllint.
set -eu
command -v xmllint >/dev/null || { apt-get update -qq && apt-get install -y -qq libxml2-utils; }
python3 .ci/checks/xmllint.py "$ARKRULE" "$SHARED"
