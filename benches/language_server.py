"""Times the answers of `arkrule lsp` while a layer over CITS SIARD is typed."""

import json
import os
import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

LAYER = Path(__file__).resolve().parent.parent / "examples/layers/city-archive.rules"
NEW_RULE = '\nrule NEW MUST "Sizes are stated" { in mets for //file { assert @SIZE > 0 } }'

Message = dict[str, Any]


@dataclass
class Timings:
    """The seconds from each edit to its diagnostics, and from each request for completion to its answer."""

    diagnostics: list[float] = field(default_factory=list)
    completion: list[float] = field(default_factory=list)
    mebibytes: float = 0


def exchange(server: subprocess.Popen[bytes], message: Message, is_answer: Callable[[Message], bool]) -> Message:
    assert server.stdin and server.stdout
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
    server.stdin.flush()
    while True:
        length = int(server.stdout.readline().split(b":")[1])
        answer: Message = json.loads(server.stdout.read(len("\r\n") + length))
        if is_answer(answer):
            return answer


def ask(server: subprocess.Popen[bytes], method: str, params: Message) -> Any:
    return exchange(server, {"id": 1, "method": method, "params": params}, lambda answer: "id" in answer)["result"]


def diagnose(server: subprocess.Popen[bytes], method: str, params: Message) -> Any:
    answer = exchange(server, {"method": method, "params": params}, lambda answer: "params" in answer)
    return answer["params"]["diagnostics"]


def type_a_rule(arkrule: Path, scratch: Path) -> Timings:
    """Each keystroke is an edit of its own, and is followed by a request for completion."""
    layer = LAYER.read_text(encoding="utf-8")
    document = {"uri": LAYER.as_uri(), "version": 0}
    command = ["time", "--format=%M", "--output=memory.txt", str(arkrule), "lsp"]
    environment = {**os.environ, "XDG_CACHE_HOME": str(scratch)}
    timings = Timings()
    with subprocess.Popen(
        command, cwd=scratch, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as server:
        ask(server, "initialize", {"capabilities": {}})
        found = diagnose(server, "textDocument/didOpen", {"textDocument": {**document, "text": layer}})
        assert not found, found
        for typed in range(2, len(NEW_RULE) + 1):
            text = layer + NEW_RULE[:typed]
            start = time.perf_counter()
            edit = {"textDocument": document, "contentChanges": [{"text": text}]}
            found = diagnose(server, "textDocument/didChange", edit)
            diagnosed = time.perf_counter()
            assert bool(found) == (typed < len(NEW_RULE)), (text, found)
            position = {"line": text.count("\n"), "character": typed - 1}
            ask(server, "textDocument/completion", {"textDocument": document, "position": position})
            timings.diagnostics.append(diagnosed - start)
            timings.completion.append(time.perf_counter() - diagnosed)
        ask(server, "shutdown", {})
    timings.mebibytes = int((scratch / "memory.txt").read_text().split()[-1]) / 1024
    return timings
