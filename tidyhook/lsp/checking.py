"""Checks an editor's text just as the command checks a file. Knows no protocol."""

import asyncio
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeVar

from tidyhook import languages, repair
from tidyhook.arguments import Arguments
from tidyhook.engine.library import LibraryError
from tidyhook.files import finding
from tidyhook.files.selection import Selection, Target
from tidyhook.identify.cells import file_around
from tidyhook.identify.names import by_editor_id
from tidyhook.lsp.cells import in_cell
from tidyhook.planning.nesting import Nesting
from tidyhook.report.model import FileReport
from tidyhook.run import check_one, verdict, warm_up

Result = TypeVar("Result")


class Buffer(NamedTuple):
    """An open file as the editor has it now."""

    path: str
    language_id: str | None
    text: str
    is_cell: bool = False
    """Whether the text is one cell of the notebook at `path`."""


class Checker:
    """Checks buffers on one thread beside the event loop, which keeps the search loaded."""

    def __init__(self, given: Arguments, complain: Callable[[str], None]) -> None:
        self._given, self._complain = given, complain
        if error := Nesting(given, complain, given.others.get("config")).syntax_error:
            raise error
        self._worker = ThreadPoolExecutor(1)

    def warm_up(self) -> None:
        """Get the search ready before the first mistake."""
        loop = asyncio.get_running_loop()

        def load() -> None:
            try:
                repair.warm_up([])
            except LibraryError as error:
                loop.call_soon_threadsafe(self._complain, verdict.describe_failure(error))

        self._worker.submit(load)

    async def report(self, buffer: Buffer) -> FileReport | None:
        """Check a buffer until done, or until the awaiting task is cancelled. None if valid."""
        nesting = Nesting(self._given, self._complain)
        settings = nesting.level(os.path.dirname(os.path.abspath(buffer.path))).chosen
        if not (target := _target(buffer, Selection(nesting.scope, force_exclude=True))):
            return None
        if target.language and target.recipe:
            await self._prepare(target.language, target.recipe)
        dropped = threading.Event()
        check = partial(check_one, settings=settings, cancelled=dropped.is_set)
        try:
            report = await self._run(lambda: verdict.guarded(check, target))
        finally:
            dropped.set()
        return in_cell(report, buffer.text) if report and buffer.is_cell else report

    async def _prepare(self, language: str, recipe: languages.Recipe) -> None:
        """Raises UsageError if the grammar or the model that the settings name is faulty."""
        with suppress(LibraryError):  # told at the start
            await self._run(lambda: warm_up([(language, recipe)], quiet=True))

    async def _run(self, work: Callable[[], Result]) -> Result:
        return await asyncio.wrap_future(self._worker.submit(work))


def _target(buffer: Buffer, selection: Selection) -> Target | None:
    if selection.refuses(buffer.path):
        return None
    if buffer.is_cell:
        return _cell_target(buffer, selection)
    data = buffer.text.encode(errors="replace")
    found = finding.from_stdin(buffer.path, data, selection)
    language = found[0].language if found else _editors_language(buffer)
    if language is None:
        return None
    target = selection.scope(buffer.path).target(buffer.path, language, len(data))
    return target._replace(text=buffer.text)


def _cell_target(buffer: Buffer, selection: Selection) -> Target | None:
    """Return None if the settings give the cell's file to another language."""
    if not (around := file_around(buffer.text, buffer.language_id, buffer.path)):
        return None
    scope, (language, text) = selection.scope(buffer.path), around
    target = scope.target(buffer.path, language, len(text))
    is_off = target.recipe or (target.assigned and scope.language(buffer.path) != target.language)
    return None if is_off else target._replace(text=text)


def _editors_language(buffer: Buffer) -> str | None:
    """Trust the editor only without a suffix: it may call `.jsonl` JSON, or `.bzl` Python."""
    return None if os.path.splitext(buffer.path)[1] else by_editor_id(buffer.language_id or "")
