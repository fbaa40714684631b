# mypy: allow-untyped-defs, allow-untyped-decorators, allow-untyped-calls, allow-incomplete-defs
"""Drive $ARKRULE through pytest-lsp, with the capabilities of real editors.

Each place has a character outside the BMP before it on its line. pygls counts the columns.
"""

import asyncio
import os
import tempfile
from pathlib import Path

import pytest_lsp
from lsprotocol import types
from pygls.uris import to_fs_path
from pygls.workspace import PositionCodec, TextDocument
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

CACHE = tempfile.TemporaryDirectory()
SERVER = ClientServerConfig([os.environ["ARKRULE"], "lsp"], server_env={"XDG_CACHE_HOME": CACHE.name})
HEAD = 'profile draft\r\nextends cits-siard-1.0\r\nrule A MUST "𝄞" { in mets '


@pytest_lsp.fixture(config=SERVER, params=["visual-studio-code", "neovim"])
async def client(request, lsp_client: LanguageClient, tmp_path):
    capabilities = client_capabilities(request.param)
    await lsp_client.initialize_session(types.InitializeParams(capabilities, root_uri=tmp_path.as_uri()))
    yield
    await lsp_client.shutdown_session()


class Buffer:
    """An open document that is never saved."""

    def __init__(self, client, folder, text, name="a dráft.rules"):
        self.client = client
        self.text = text
        self.uri = (folder / name).as_uri()
        self.id = types.TextDocumentIdentifier(self.uri)
        item = types.TextDocumentItem(self.uri, "arkrule", 1, text)
        client.text_document_did_open(types.DidOpenTextDocumentParams(item))

    def change(self, text):
        self.text = text
        change = types.TextDocumentContentChangeWholeDocument(text)
        document = types.VersionedTextDocumentIdentifier(2, self.uri)
        self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    def after(self, part):
        lines = self.text[: self.text.index(part) + len(part)].split("\n")
        return types.Position(len(lines) - 1, PositionCodec().client_num_units(lines[-1]))


def applied(text, edit):
    document = TextDocument("file:///", text)
    document.apply_change(types.TextDocumentContentChangePartial(edit.range, edit.new_text))
    return document.source


def marked(text, place):
    before, after = applied(text, types.TextEdit(place, "\0")).split("\0")
    return text.removeprefix(before).removesuffix(after)


async def diagnostics(client, uri, count):
    async with asyncio.timeout(60):
        while uri not in client.diagnostics or len(client.diagnostics[uri]) != count:
            await asyncio.sleep(0.01)
    return client.diagnostics[uri]


async def test_a_near_miss_is_marked_fixed_and_cleared(client, tmp_path):
    buffer = Buffer(client, tmp_path, HEAD + "assert cuont(//file) > 0 }")
    [found] = await diagnostics(client, buffer.uri, 1)
    assert marked(buffer.text, found.range) == "cuont"
    params = types.CodeActionParams(buffer.id, found.range, types.CodeActionContext([found]))
    [action] = await client.text_document_code_action_async(params)
    buffer.change(applied(buffer.text, action.edit.changes[buffer.uri][0]))
    assert buffer.text == HEAD + "assert count(//file) > 0 }"
    await diagnostics(client, buffer.uri, 0)


async def test_an_unsaved_part_reaches_a_closed_child(client, tmp_path):
    child = 'profile child extends "parent.rules" let $b = "𝄞" || $a'
    (tmp_path / "child.rules").write_text(child, encoding="utf-8")
    (tmp_path / "parent.rules").write_text('profile parent include "part.rules"')
    (tmp_path / "part.rules").write_text("let $a = 1")
    part = Buffer(client, tmp_path, 'let $other = "𝄞" || $missing', "part.rules")
    [found] = await diagnostics(client, part.uri, 1)
    assert marked(part.text, found.range) == "$missing"
    found = await diagnostics(client, (tmp_path / "child.rules").as_uri(), 2)
    assert [marked(child, one.range) for one in found] == ['"parent.rules"', "$a"]
    part.change("let $a = 2")
    await diagnostics(client, (tmp_path / "child.rules").as_uri(), 0)


async def test_completion_in_a_rule_that_does_not_parse(client, tmp_path):
    buffer = Buffer(client, tmp_path, HEAD + "for //agent { assert starts-with(@RO")
    offers = await client.text_document_completion_async(types.CompletionParams(buffer.id, buffer.after("@RO")))
    edits = {item.label: item.text_edit for item in offers.items}
    assert "@SIZE" not in edits
    assert applied(buffer.text, edits["@ROLE"]) == buffer.text + "LE"
    params = types.SignatureHelpParams(buffer.id, buffer.after("@RO"))
    [signature] = (await client.text_document_signature_help_async(params)).signatures
    assert signature.label.startswith("starts-with(")


async def test_an_inherited_rule_is_offered_described_and_found(client, tmp_path):
    buffer = Buffer(client, tmp_path, HEAD + "refines CSIP71 assert /mets }")
    position = buffer.after("CSIP7")
    offers = await client.text_document_completion_async(types.CompletionParams(buffer.id, position))
    assert {"CSIP71", "SIARD_18"} <= {item.label for item in offers.items}
    hover = await client.text_document_hover_async(types.HoverParams(buffer.id, position))
    assert "CSIP71 MUST" in hover.contents.value and "Written in `csip-2.0.4`" in hover.contents.value
    assert marked(buffer.text, hover.range) == "CSIP71"
    found = await client.text_document_definition_async(types.DefinitionParams(buffer.id, position))
    assert marked(Path(str(to_fs_path(found.uri))).read_text(encoding="utf-8"), found.range) == "CSIP71"


async def test_the_outline_and_formatting(client, tmp_path):
    buffer = Buffer(client, tmp_path, 'profile p "𝄞"  param  size=1')
    symbols = await client.text_document_document_symbol_async(types.DocumentSymbolParams(buffer.id))
    assert [marked(buffer.text, symbol.selection_range) for symbol in symbols] == ["p", "size"]
    params = types.DocumentFormattingParams(buffer.id, types.FormattingOptions(2, True))
    [edit] = await client.text_document_formatting_async(params)
    assert applied(buffer.text, edit) == 'profile p "𝄞"\nparam size = 1\n'


async def test_a_broken_buffer_does_not_end_the_server(client, tmp_path):
    buffer = Buffer(client, tmp_path, '\0 "\ud834 {' + "(" * 100_000)
    await diagnostics(client, buffer.uri, 2)
    buffer.change("profile sound")
    await diagnostics(client, buffer.uri, 0)
