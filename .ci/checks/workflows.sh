#!/usr/bin/env bash
# The GitHub workflows, and the shell in them, are free of lint. This does not run them.
set -euo pipefail
source .ci/tools.sh
need_conda actionlint actionlint shellcheck
actionlint .github/workflows/*.yml
shellcheck .ci/pack.sh
