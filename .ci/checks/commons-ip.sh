#!/usr/bin/env bash
# The reports of `arkrule validate` are read by the clients of commons-ip, and have the shape of its own.
set -euo pipefail
source .ci/tools.sh
need_python jsonschema pydantic
# Its model needs only pydantic. The rest of it downloads schemas when it is imported, and pins an old lxml.
need_python --no-deps eark-validator==1.1.3
python .ci/checks/commons_ip.py "$ARKRULE" "$SHARED"
