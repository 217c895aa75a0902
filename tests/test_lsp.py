"""`--lsp`, driven by pygls's client over standard input and output."""

import asyncio
import functools
import inspect
import os
import re
import sys
from pathlib import Path

import pytest
from lsprotocol import types
from pygls.lsp.client import LanguageClient

from tidyhook import repair

BROKEN, FIXED = "if x\n    pass\n", "if x:\n    pass\n"
# The server, with a search that lasts until it is cancelled if the text says so.
STALLING = """
import pathlib, sys, time
from tidyhook import __main__, repair

def find_errors(text, language, options, real=repair.find_errors):
    if "stall" in text:
        pathlib.Path("searching").touch()
        while not options.cancelled():
            time.sleep(0.01)
    return real(text, language, options)

repair.find_errors = find_errors
sys.exit(__main__.main())
"""
# The server in an install that has lost its library.
DAMAGED = """
import sys
from tidyhook import __main__, cache
from tidyhook.engine import library

cache.PREBUILT, library.IS_CHECKOUT = "missing", False
sys.exit(__main__.main())
"""


class Editor(LanguageClient):
    def __init__(self):
        super().__init__("editor", "1")
        self._published, self.messages, self.status = asyncio.Queue(), [], None
        self.feature(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)(
            lambda p: self._published.put_nowait(p)
        )
        self.feature(types.WINDOW_SHOW_MESSAGE)(lambda p: self.messages.append(p.message))

    async def launch(self, program=("-m", "tidyhook"), **capabilities):
        await self.start_io(sys.executable, *program, "--lsp")
        await self.initialize_async(
            types.InitializeParams(types.ClientCapabilities(**capabilities))
        )
        self.initialized(types.InitializedParams())

    async def leave(self):
        await self.shutdown_async(None)
        self.exit(None)
        await self.stop()

    async def server_exit(self, server):
        self.status, self.stderr = server.returncode, await server.stderr.read()

    def open(self, name, text, language_id="text"):
        self.uri = name if ":" in name else Path(name).absolute().as_uri()
        self.version = 1
        document = types.TextDocumentItem(self.uri, language_id, self.version, text)
        self.text_document_did_open(types.DidOpenTextDocumentParams(document))

    def change(self, text):
        self.version += 1
        document = types.VersionedTextDocumentIdentifier(self.version, self.uri)
        change = types.TextDocumentContentChangeWholeDocument(text)
        self.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    async def diagnostics(self):
        """Return the next diagnostics, which must be for the current text."""
        published = await self._published.get()
        assert (published.uri, published.version) == (self.uri, self.version)
        return list(published.diagnostics)

    def actions(self, line, only=None):
        place = types.Range(types.Position(line, 0), types.Position(line, 0))
        document, context = (
            types.TextDocumentIdentifier(self.uri),
            types.CodeActionContext([], only),
        )
        return self.text_document_code_action_async(
            types.CodeActionParams(document, place, context)
        )


def in_editor(test):
    """Run an async test with a new editor, whose server must then leave cleanly."""

    async def session(**arguments):
        editor = Editor()
        try:
            await asyncio.wait_for(test(editor, **arguments), 60)
        finally:
            await asyncio.wait_for(editor.leave(), 60)
        assert (editor.status, editor.stderr) == (0, b"")

    run = functools.wraps(test)(lambda **arguments: asyncio.run(session(**arguments)))
    run.__signature__ = inspect.Signature(list(inspect.signature(test).parameters.values())[1:])
    return run


@pytest.fixture(autouse=True)
def _compiled(write):
    repair.warm_up([])


def edited(text, edits, codec="utf-16-le"):
    """Apply edits as a client does that counts columns in this codec's units."""
    lines = [line.encode(codec) for line in re.findall(r"[^\r\n]*(?:\r\n?|\n)?", text)]
    data, unit = b"".join(lines), len("a".encode(codec))
    for edit in reversed(edits):
        start, end = (
            sum(map(len, lines[: place.line])) + place.character * unit
            for place in (edit.range.start, edit.range.end)
        )
        data = data[:start] + edit.new_text.encode(codec) + data[end:]
    return data.decode(codec)


@in_editor
async def test_yaml_is_served(editor):
    await editor.launch()
    editor.open("a.yaml", "name: shop\nport:80\ndebug: true\n")
    await editor.diagnostics()
    assert (await editor.actions(1))[0].title.startswith("Insert a space")


@in_editor
async def test_an_error_is_shown_repaired_and_cleared(editor):
    text = "def area(width, height)\n    return width * height\n"  # of basics.txt: always written
    await editor.launch()
    editor.open("a.py", text)
    (diagnostic,) = await editor.diagnostics()
    assert diagnostic.range.start == types.Position(0, 23)
    assert "insert ':'" in diagnostic.message
    best, *others = await editor.actions(0)
    assert best.title.startswith("Insert ':'")
    assert [action.is_preferred for action in (best, *others)] == [True] + [False] * len(others)
    assert not await editor.actions(0, only=["source.organizeImports"])
    editor.change(edited(text, best.edit.changes[editor.uri]))
    assert await editor.diagnostics() == []
    assert not await editor.actions(0)
    editor.change(text)
    assert await editor.diagnostics()
    document = types.TextDocumentIdentifier(editor.uri)
    editor.text_document_did_close(types.DidCloseTextDocumentParams(document))
    editor.version = None
    assert await editor.diagnostics() == []
    assert os.listdir() == []


@pytest.mark.parametrize(("offered", "codec"), [(None, "utf-16-le"), (["utf-8"], "utf-8")])
@in_editor
async def test_columns_count_the_clients_units(editor, offered, codec):
    versioned = types.WorkspaceEditClientCapabilities(document_changes=True)
    await editor.launch(
        general=types.GeneralClientCapabilities(position_encodings=offered),
        workspace=types.WorkspaceClientCapabilities(workspace_edit=versioned),
    )
    for name, line, text in [
        ("a.json", 0, '\ufeff["😀é"^ 2]'),
        ("b.json", 1, '["\u2028",\r\n"😀😀"^ 2]\r\n'),
        ("c.py", 2, '# coding: latin-1\n\x0c\nif x == "😀é"^\n    pass\n'),
    ]:
        editor.open(name, text.replace("^", ""))
        (change,) = (await editor.actions(line))[0].edit.document_changes
        assert change.text_document.version == 1
        wanted = text.replace("^", ":" if name == "c.py" else ",")
        assert edited(text.replace("^", ""), change.edits, codec) == wanted


@in_editor
async def test_a_change_drops_the_search(editor):
    await editor.launch(("-c", STALLING))
    editor.open("a.py", "if stall\n    pass\n")
    waiting = asyncio.ensure_future(editor.actions(0))
    while not os.path.exists("searching"):
        await asyncio.sleep(0.01)
    editor.change("x = 1\n\n\n" + BROKEN)
    assert not await waiting
    assert [entry.range.start.line for entry in await editor.diagnostics()] == [3]


@in_editor
async def test_errors_are_shown_without_the_compiled_search(editor, write):
    await editor.launch(("-c", DAMAGED))
    editor.open("a.py", BROKEN)
    assert "expected ':'" in (await editor.diagnostics())[0].message
    [message] = editor.messages
    assert message.endswith("reinstall tidyhook")


@in_editor
async def test_each_file_has_its_own_settings_and_language(editor, write):
    write("app/tidyhook.toml", 'exclude = ["fixtures"]\ntop = 1\nlanguages.json.files = ["*.d"]')
    await editor.launch()
    for name, language_id, text, errors in [
        ("app/fixtures/a.py", "python", BROKEN, 0),
        ("a.jsonl", "json", "[1]\n[2]\n", 0),
        ("a.d", "text", "[1 2]", 0),
        ("template.py", "python", "{% if x %}\n", 0),
        ("untitled:Untitled-1", "python", BROKEN, 1),
        ("app/a.d", "text", "[1 2]", 1),
    ]:
        editor.open(name, text, language_id)
        assert len(await editor.diagnostics()) == errors, name
    assert len(await editor.actions(0)) == 1


@in_editor
async def test_faulty_settings_are_named_once_and_read_again_when_saved(editor, write):
    settings = write("tidyhook.toml", "tpo = 1")
    await editor.launch()
    editor.open("a.py", FIXED)
    assert await editor.diagnostics() == []
    editor.change(BROKEN)
    assert await editor.diagnostics()
    (message,) = editor.messages
    assert "unknown setting 'tpo'" in message
    settings.write_text('exclude = ["a.py"]')
    saved = types.DidSaveTextDocumentParams(types.TextDocumentIdentifier(settings.as_uri()))
    editor.text_document_did_save(saved)
    assert await editor.diagnostics() == []


def test_the_server_ends_with_its_input(python):
    assert python("-m", "tidyhook", "--lsp") == (1, b"", b"")


@in_editor
async def test_the_users_own_language_follows_its_grammar_file(editor, write):
    write("tidyhook.toml", '[languages.steps]\nfiles = ["*.steps"]\ngrammar = "g.tidy"\n')
    grammar = write("g.tidy", "START -> go left ;")
    saved = types.DidSaveTextDocumentParams(types.TextDocumentIdentifier(grammar.as_uri()))
    await editor.launch()
    editor.open("a.steps", "go left\n")
    (diagnostic,) = await editor.diagnostics()
    assert "insert ';'" in diagnostic.message
    grammar.write_text("START -> go left |")
    editor.text_document_did_save(saved)
    assert not await editor.actions(0)
    assert "g.tidy:1: an alternative is empty" in editor.messages[0]
    grammar.write_text("START -> go left")
    editor.text_document_did_save(saved)
    assert await editor.diagnostics() == []


@in_editor
async def test_settings_nest(editor, write):
    write("tidyhook.toml", 'exclude = ["made", "vendor"]\nstrict = true')
    write("pkg/tidyhook.toml", "top = 1")
    write("vendor/tidyhook.toml", "nonsense = 1")
    await editor.launch()
    for name, errors in [("pkg/made/a.json", 0), ("vendor/a.json", 0), ("pkg/a.json", 1)]:
        editor.open(name, "[NaN]")
        assert len(await editor.diagnostics()) == errors, name
    assert not editor.messages


@in_editor
async def test_a_notebooks_cell_is_judged_as_a_cell(editor, write):
    write("tidyhook.toml", 'exclude = ["my drafts"]')
    write("old.ipynb", '{"metadata": {"kernelspec": {"name": "python2"}}}')
    text = '%who\nif x == "😀"\n    f()'
    await editor.launch()
    for name, language_id, source, errors in [
        ("a.ipynb", "python", "!ls\nx = 1", 0),
        ("a.ipynb", "python", "%%bash\nfor a in b; do :; done", 0),
        ("a.ipynb", "markdown", "Some prose.", 0),
        ("old.ipynb", "python", "print 1", 0),
        ("my drafts/a.ipynb", "python", text, 0),
        ("a.ipynb", "python", text, 1),
    ]:
        path = Path(name).absolute().as_uri().removeprefix("file://")
        editor.open(f"vscode-notebook-cell:{path}#W0sZmlsZQ%3D%3D", source, language_id)
        assert len(await editor.diagnostics()) == errors, source
    best = (await editor.actions(1))[0]
    assert edited(text, best.edit.changes[editor.uri]) == '%who\nif x == "😀":\n    f()'
    assert not editor.messages
