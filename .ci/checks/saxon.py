"""Compares the values of generated expressions with those that Saxon gives.

Under `xpath 2.0`, arkrule must give what Saxon gives, with the optimiser and without it. In both modes, Saxon must find
with the Schematron export what arkrule finds. Each expression is a rule, whose messages show its values.

Usage: saxon.py ARKRULE [SEED [EXPRESSIONS]]
"""

import json
import os
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from random import Random
from xml.etree import ElementTree

from expressions import NAMESPACE, expression, mets
from saxonche import PySaxonApiError, PySaxonProcessor

ARKRULE = sys.argv[1]
SEED = int(sys.argv[2]) if len(sys.argv) > 2 else 1
EXPRESSIONS = int(sys.argv[3]) if len(sys.argv) > 3 else 800

CONTEXTS = "(/mets | (//file)[position() = (2, 7)] | (//fptr)[1])"
TYPES = ["integer", "decimal", "double", "string", "untypedAtomic", "boolean"]
TYPE = "".join(f"if ($item instance of xs:{name}) then '{name}' else " for name in TYPES) + "'other'"
NODE = "name($item) || '#' || $item/ancestor-or-self::*[1]/@ID || '.' || count($item/preceding-sibling::node())"
# A message shows this for a value that cannot be computed.
ERROR = "?"

# For each expression, what it gives in each context.
Values = list[list[str]]


def with_variables(text: str) -> str:
    return f"let $n := ., $s := string(@USE), $i := count(preceding-sibling::*) + 1 return {text}"


def cut(texts: str) -> str:
    """Short enough for a message."""
    return f"substring(string-join({texts}, '|'), 1, 900)"


def typed(text: str) -> str:
    return cut(f"({text}) ! (let $item := . return if (. instance of node()) then {NODE} else ({TYPE}) || ':' || .)")


def write_profile(folder: Path, head: str, texts: list[str]) -> str:
    rules = [
        f'rule E{number} MAY "E" {{ in package-mets for {CONTEXTS} {{ assert not(@ID) else "<{{{text}}}>" }} }}'
        for number, text in enumerate(texts)
    ]
    file = folder / "generated.rules"
    file.write_text("\n".join(['profile generated "Generated"', head, *rules]), encoding="utf-8")
    return str(file)


def arkrule(*arguments: str) -> str:
    run = subprocess.run([ARKRULE, *arguments], capture_output=True, encoding="utf-8", check=False)
    assert run.returncode < 2, run.stderr[-3000:]
    return run.stdout


def our_values(package: Path, profile: str, *options: str) -> Values:
    report = arkrule("check", "--format", "json", "--profile", profile, *options, str(package))
    messages = defaultdict(list)
    for finding in json.loads(report)["findings"]:
        messages[finding["rule"]].append(finding["message"][1:-1])
    return [messages[f"E{number}"] for number in range(len(messages))]


class Saxon:
    def __init__(self, document: str) -> None:
        # Saxon warns of each expression that must fail, on a stream that Python cannot otherwise turn off.
        sys.stderr = os.fdopen(os.dup(2), "w")
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        self.processor = PySaxonProcessor(license=False)
        self.xpath = self.processor.new_xpath_processor()
        self.xpath.declare_namespace("", NAMESPACE)
        self.xpath.declare_namespace("mets", NAMESPACE)
        self.xpath.set_context(xdm_item=self.processor.parse_xml(xml_text=document, encoding="utf-8"))

    def texts(self, text: str) -> list[str] | None:
        try:
            joined = self.xpath.evaluate_single(f"string-join({text}, '~')", encoding="utf-8")
        except PySaxonApiError:
            return None
        return list(joined.get_string_value(encoding="utf-8").split("~"))

    def values(self, text: str) -> list[str]:
        """One context at a time is slower, and only needed to tell in which of them it fails."""
        each = (self.texts(f"{CONTEXTS}[{position}] ! ({text})") or [ERROR] for position in range(1, 5))
        return self.texts(f"{CONTEXTS} ! ({text})") or [value for [value] in each]

    def messages(self, failures: str) -> list[str]:
        lines = self.texts(f"let $_root := . return ({failures})[position() mod 2 = 0]") or []
        return [line.partition(": <")[2][:-1] for line in lines]


def count_differences(title: str, cases: list[tuple[str, list[str], list[str]]]) -> int:
    wrong = sorted((case for case in cases if case[1] != case[2]), key=lambda case: len(case[0]))
    for text, ours, theirs in wrong[:20]:
        print(f"{text}\n  arkrule: {ours}\n  Saxon:   {theirs}"[:1000])
    with_values = sum(any(value not in ("", ERROR) for value in ours) for _, ours, _ in cases)
    print(f"{title}: {len(cases)} expressions, {with_values} with a value, {len(wrong)} differences")
    assert with_values > len(cases) / 2
    return len(wrong)


def check_evaluator(saxon: Saxon, package: Path, texts: list[str]) -> int:
    shown = [typed(with_variables(text)) for text in texts]
    theirs = [saxon.values(text) for text in shown]
    profile = write_profile(package.parent, "xpath 2.0", shown)
    return sum(
        count_differences(title, list(zip(texts, our_values(package, profile, *options), theirs, strict=True)))
        for title, options in [("optimised", []), ("plain", ["--plain-evaluation"])]
    )


def check_export(saxon: Saxon, package: Path, texts: list[str], head: str) -> int:
    """Without the expressions that arkrule cannot evaluate or export."""
    shown = [cut(f"(count(({with_variables(text)})), {with_variables(text)}) ! string()") for text in texts]
    profile = write_profile(package.parent, head, shown)
    schema = ElementTree.fromstring(arkrule("export", "--format", "schematron", "--profile", profile))
    exported = {let.attrib["name"]: let.attrib["value"] for let in schema.iterfind(".//{*}let")}
    cases = [
        (text, ours, saxon.messages(failures))
        for number, (text, ours) in enumerate(zip(texts, our_values(package, profile), strict=True))
        if ERROR not in ours and f"'{ERROR}'" not in (failures := exported[f"_E{number}.1"])
    ]
    assert len(cases) > len(texts) / 2
    return count_differences(f"exported {head or 'by default'}", cases)


def main() -> int:
    chance = Random(SEED)
    document = mets(chance)
    texts = [expression(chance, 3 + number % 3) for number in range(EXPRESSIONS)]
    saxon = Saxon(document)
    with tempfile.TemporaryDirectory() as folder:
        package = Path(folder) / "package"
        package.mkdir()
        (package / "METS.xml").write_text(document, encoding="utf-8")
        differences = check_evaluator(saxon, package, texts)
        differences += sum(check_export(saxon, package, texts[::2], head) for head in ["xpath 2.0", ""])
    return 1 if differences else 0


if __name__ == "__main__":
    sys.exit(main())
