#!/usr/bin/env bash
# The extension for Visual Studio Code is linted and typed, and packs with all that its manifest names.
set -euo pipefail
source .ci/tools.sh
need_command npm nodejs npm
need_command unzip unzip
cd editors/vscode
npm ci --silent --no-audit --no-fund --ignore-scripts
npm run --silent lint
npm run --silent package
for file in $(grep -o '"\./[^"]*"' package.json | tr -d '"'); do
  unzip -tq arkrule.vsix "extension/${file#./}"
done
