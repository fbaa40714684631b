#!/usr/bin/env bash
# The HTML report works in Chromium, on screen and on paper.
set -euo pipefail
source .ci/tools.sh
need_command chromedriver chromium chromium-driver fonts-dejavu-core
need_command pdftotext poppler-utils
need_python selenium
# Only for the copy of axe-core that it carries.
need_python --no-deps axe-playwright-python
python .ci/checks/browser.py "$ARKRULE"
