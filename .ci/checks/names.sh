#!/usr/bin/env bash
# What the compiler knows of METS and of SIARD's metadata is what their XSDs say.
set -euo pipefail
python3 .ci/checks/names.py "$SHARED/specs/schemas"
