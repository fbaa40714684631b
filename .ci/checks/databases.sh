#!/bin/sh
# Each of the reference material's small faulty databases gets its verdict.
set -eu
python3 "$SHARED/cases/databases.py"
