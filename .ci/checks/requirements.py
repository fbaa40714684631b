"""Compares the IDs and levels in the published METS profiles with the built-in profiles and with imported ones.

Usage: requirements.py ARKRULE SPECS OUTPUT_FOLDER
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree


def requirements(path: Path) -> dict[str, str]:
    elements = ElementTree.parse(path).iterfind(".//{*}requirement[@ID]")
    return {element.attrib["ID"]: element.attrib["REQLEVEL"] for element in elements}


def built_in_profile(path: Path) -> str:
    if version := re.fullmatch(r"E-ARK-(\w+)-v(\d+)-(\d+)-(\d+)", path.stem):
        return "{}-{}.{}.{}".format(*version.groups()).lower()
    return {"cits-siard": "cits-siard-1.0"}[path.parent.name]


def ask(arkrule: str, *arguments: str) -> Any:
    run = subprocess.run([arkrule, *arguments, "--format", "json"], capture_output=True, text=True, check=False)
    if run.returncode != 0 or run.stderr:
        sys.exit(f"arkrule {' '.join(arguments)} exits with {run.returncode}:\n{run.stderr}")
    return json.loads(run.stdout)


def stated_reason(explanation: Any, level: str) -> str | None:
    """The `because` of the last layer that touched the rule, or a note that names the published level."""
    notes = [note for note in explanation["notes"] if level in note]
    return explanation["history"][-1]["because"] or next(iter(notes), None)


def count_faults(arkrule: str, path: Path) -> int:
    profile, published = built_in_profile(path), requirements(path)
    rules = {rule["id"]: rule for rule in ask(arkrule, "rules", "--profile", profile)}
    print(f"{path.name}: {len(published)} requirements, against {profile}")
    faults = 0
    for name, level in published.items():
        rule = rules.get(name)
        found = "missing" if rule is None else "disabled" if rule["mode"] == "disabled" else rule["level"]
        if found != level:
            reason = rule and stated_reason(ask(arkrule, "explain", name, "--profile", profile), level)
            print(f"  {name} is {found}, not {level}: {reason or 'NO REASON IS GIVEN'}")
            faults += not reason
    return faults


def count_import_faults(arkrule: str, path: Path, folder: Path) -> int:
    output = folder / f"{path.stem}.rules"
    subprocess.run([arkrule, "import", path, "--output", output], check=True)
    rules = ask(arkrule, "rules", "--profile", str(output))
    suffix = f"-{path.stem.lower()}"
    imported = {rule["id"].removesuffix(suffix): rule["level"] for rule in rules if rule["layer"] != "mets"}
    differences = set(imported.items()) ^ set(requirements(path).items())
    for name, level in sorted(differences):
        print(f"  {name} {level} is only in the METS profile or only in its import")
    lost = lost_texts(path, output.read_text())
    for text in lost:
        print(f"  the import lacks: {text}")
    return len(differences) + len(lost)


def lost_texts(path: Path, imported: str) -> list[str]:
    """The headings, paragraphs, links and references of the requirements that the imported text lacks."""

    def squeezed(text: str) -> str:
        return re.sub(r'[\s"#]', "", text)

    texts = []
    for requirement in ElementTree.parse(path).iterfind(".//{*}requirement"):
        texts += ["".join(part.itertext()) for tag in ("head", "p") for part in requirement.iterfind(f".//{{*}}{tag}")]
        texts += [link.attrib["href"] for link in requirement.iterfind(".//{*}a")]
        texts += [entry.text for entry in requirement.iterfind(".//{*}dd") if entry.text and "://" in entry.text]
    kept = squeezed(imported)
    return [text for text in texts if squeezed(text) not in kept]


def main() -> None:
    arkrule, specs, folder = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    paths = [path for path in sorted(specs.rglob("*.xml")) if b"<METS_Profile" in path.read_bytes()]
    if not paths:
        sys.exit(f"{specs} holds no METS profile")
    faults = sum(count_faults(arkrule, path) + count_import_faults(arkrule, path, folder) for path in paths)
    print(f"{len(paths)} METS profiles, {sum(len(requirements(path)) for path in paths)} requirements, {faults} faults")
    sys.exit(faults > 0)


if __name__ == "__main__":
    main()
