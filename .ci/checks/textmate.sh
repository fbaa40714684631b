#!/usr/bin/env bash
# The editors' grammar, run by the tokenizer of Visual Studio Code.
set -euo pipefail
source .ci/tools.sh
need_node vscode-textmate@9 vscode-oniguruma@2
mapfile -t profiles < <(git ls-files 'profiles/*.rules' 'examples/*.rules' 'tests/layout/*.rules')
node .ci/checks/textmate.cjs "${profiles[@]}"
