"""The protocol's messages. Each open document has one check, which a change replaces."""

import asyncio
import signal
from functools import partial
from importlib.metadata import version

from lsprotocol import types
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from tidyhook.arguments import Arguments
from tidyhook.lsp.checking import Buffer, Checker
from tidyhook.lsp.diagnostics import Diagnostics
from tidyhook.run import describe_failure

_TYPING_PAUSE_SECONDS = 0.15
_CELL_SCHEME = "vscode-notebook-cell:"


def serve(given: Arguments) -> int:
    """Serve until the editor leaves. The status is 0 if it asked for a shutdown first."""
    # The text comes whole: pygls would splice a change in by lines that a form feed also ends.
    server = LanguageServer("tidyhook", version("tidyhook"), types.TextDocumentSyncKind.Full)
    session = _Session(server, given)
    quick_fixes = types.CodeActionOptions(code_action_kinds=[types.CodeActionKind.QuickFix])
    # pygls sets attributes on a handler, which a partial allows and a method does not.
    server.feature(types.INITIALIZED)(partial(session.start))
    server.feature(types.TEXT_DOCUMENT_DID_OPEN)(partial(session.open))
    server.feature(types.TEXT_DOCUMENT_DID_CHANGE)(partial(session.change))
    server.feature(types.TEXT_DOCUMENT_DID_SAVE)(partial(session.save))
    server.feature(types.TEXT_DOCUMENT_DID_CLOSE)(partial(session.close))
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION, quick_fixes)(partial(session.code_actions))
    server.feature(types.SHUTDOWN)(partial(session.shut_down))
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # or Ctrl-C would wait for a line of input
    # pygls closes the stream that it is given, and the command still flushes `sys.stdout`.
    with open(1, "wb", closefd=False) as stdout:
        server.start_io(stdout=stdout)
    return 0 if session.is_shut_down else 1


class _Session:
    def __init__(self, server: LanguageServer, given: Arguments) -> None:
        self._server, self._checker = server, Checker(given, self._complain)
        self._checks: dict[str, asyncio.Task[Diagnostics]] = {}
        self._complaints: set[str] = set()
        self.is_shut_down = False

    async def start(self, params: types.InitializedParams) -> None:
        await self._checker.warm_up()

    def open(self, params: types.DidOpenTextDocumentParams) -> None:
        self._restart(params.text_document.uri, delay=0)

    def change(self, params: types.DidChangeTextDocumentParams) -> None:
        self._restart(params.text_document.uri, delay=_TYPING_PAUSE_SECONDS)

    def save(self, params: types.DidSaveTextDocumentParams) -> None:
        if params.text_document.uri.endswith((".toml", ".ebnf", ".tidy")):  # settings, or a grammar
            for uri in list(self._checks):
                self._restart(uri, delay=0)

    def close(self, params: types.DidCloseTextDocumentParams) -> None:
        self._drop(params.text_document.uri)
        cleared = types.PublishDiagnosticsParams(params.text_document.uri, [])
        self._server.text_document_publish_diagnostics(cleared)

    def shut_down(self, params: None) -> None:
        self.is_shut_down = True
        for uri in list(self._checks):
            self._drop(uri)

    async def code_actions(self, params: types.CodeActionParams) -> list[types.CodeAction]:
        """Answer from the check of the current text, or with nothing if the text changes first."""
        uri, kinds = params.text_document.uri, params.context.only
        check = self._checks.get(uri)
        if check is None or (kinds and types.CodeActionKind.QuickFix not in kinds):
            return []
        await asyncio.wait([check])
        if self._checks.get(uri) is not check:
            return []
        lines = range(params.range.start.line, params.range.end.line + 1)
        return list(check.result().quick_fixes(lines, partial(self._workspace_edit, uri)))

    def _restart(self, uri: str, delay: float) -> None:
        self._drop(uri)
        self._checks[uri] = asyncio.create_task(self._check(uri, delay))

    def _drop(self, uri: str) -> None:
        if check := self._checks.pop(uri, None):
            check.cancel()

    async def _check(self, uri: str, delay: float) -> Diagnostics:
        await asyncio.sleep(delay)
        document = self._server.workspace.get_text_document(uri)
        is_cell = uri.startswith(_CELL_SCHEME)
        path = to_fs_path(f"file:{uri.removeprefix(_CELL_SCHEME)}") if is_cell else None
        buffer = Buffer(path or document.path, document.language_id, document.source, is_cell)
        units = document.position_codec.client_num_units
        diagnostics = Diagnostics(None, units)
        try:
            report = await self._checker.report(buffer)
            if report and report.status == "failed":
                self._complain(f"{report.path}: {report.reason}")
            diagnostics = Diagnostics(report, units)
            self._server.text_document_publish_diagnostics(
                types.PublishDiagnosticsParams(uri, diagnostics.diagnostics, document.version)
            )
        except Exception as error:
            self._complain(describe_failure(error))
        return diagnostics

    def _workspace_edit(self, uri: str, edits: list[types.TextEdit]) -> types.WorkspaceEdit:
        """Name the text's version if the client supports that, so it can refuse stale edits."""
        workspace = self._server.client_capabilities.workspace
        editing = workspace and workspace.workspace_edit
        if not (editing and editing.document_changes):
            return types.WorkspaceEdit(changes={uri: edits})
        current = self._server.workspace.get_text_document(uri).version
        document = types.OptionalVersionedTextDocumentIdentifier(uri=uri, version=current)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(document, edits)])

    def _complain(self, message: str) -> None:
        """Tell the user of a failure once, not at every key press."""
        if message not in self._complaints:
            self._complaints.add(message)
            plain = message.replace("](", "] (")  # an editor would show `[a](b)` as a link
            shown = types.ShowMessageParams(types.MessageType.Warning, f"tidyhook: {plain}")
            self._server.window_show_message(shown)
