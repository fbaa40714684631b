#!/usr/bin/env bash
# The project's Python scripts are formatted, linted and typed.
set -euo pipefail
source .ci/tools.sh
mapfile -t scripts < <(git ls-files '*.py')
[ "${#scripts[@]}" -gt 0 ] || exit 0
need_python ruff mypy
ruff check --no-cache --line-length 120 "${scripts[@]}"
ruff format --no-cache --line-length 120 --check "${scripts[@]}"
mypy --strict --ignore-missing-imports --cache-dir target/mypy "${scripts[@]}"
