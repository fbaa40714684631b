#!/usr/bin/env bash
# The language server works with a client that is not ours, which holds each message to the protocol.
set -euo pipefail
source .ci/tools.sh
need_python pytest-lsp==1.0.1
ARKRULE=$ARKRULE python -m pytest -q -p no:cacheprovider -o asyncio_mode=auto -o asyncio_default_fixture_loop_scope=function \
  -W error::pytest_lsp.LspSpecificationWarning .ci/checks/test_lsp.py
