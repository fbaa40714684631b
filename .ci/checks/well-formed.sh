#!/usr/bin/env bash
# xmllint must agree with the verdicts that `cargo test` asks of the readers of XML.
set -euo pipefail
source .ci/tools.sh
need_command xmllint libxml2-utils
python3 .ci/checks/well_formed.py tests/xml/cases.txt
