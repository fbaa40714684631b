"""Compares the verdicts in a list of XML documents with xmllint's.

Usage: well_formed.py CASES
"""

import re
import subprocess
import sys
from pathlib import Path


def is_refused(content: bytes) -> bool:
    run = subprocess.run(["xmllint", "--nonet", "--noout", "-"], input=content, capture_output=True, check=False)
    # A breach of Namespaces 1.0 does not show in the exit code.
    return run.returncode != 0 or b"namespace error" in run.stderr


def main() -> int:
    lines = [line for line in Path(sys.argv[1]).read_text("utf-8").splitlines() if line and not line.startswith("#")]
    marked = 0
    differences = 0
    for line in lines:
        verdict, _, form, document = (field.strip() for field in line.split("|", 3))
        text = re.sub(r"\\u(....)", lambda escape: chr(int(escape[1], 16)), document)
        if verdict.endswith("*"):
            marked += 1
        elif is_refused(text.encode(form or "utf-8")) != (verdict == "ill-formed"):
            differences += 1
            print(f"xmllint differs: {line}")
    print(f"{len(lines)} documents, of which {marked} are marked as exceptions; {differences} differences from xmllint")
    return int(differences > 0)


if __name__ == "__main__":
    sys.exit(main())
