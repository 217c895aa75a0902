"""Checks an editor's text just as the command checks a file. Knows no protocol."""

import asyncio
import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from tidyhook import repair
from tidyhook.arguments import Arguments
from tidyhook.engine.library import LibraryError
from tidyhook.files import encoding
from tidyhook.files.selection import Scope, Target
from tidyhook.identify.cells import file_around
from tidyhook.identify.names import by_editor_id, by_shebang
from tidyhook.planning.nesting import Nesting
from tidyhook.report.model import FileReport
from tidyhook.report.views import cell_of
from tidyhook.run import check_one, verdict, warm_up
from tidyhook.settings import Settings
from tidyhook.text.moving import moved_error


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

    async def warm_up(self) -> None:
        """Get the search ready before the first mistake."""
        try:
            await asyncio.wrap_future(self._worker.submit(repair.warm_up, []))
        except LibraryError as error:
            self._complain(verdict.describe_failure(error))

    async def report(self, buffer: Buffer) -> FileReport | None:
        """Check a buffer until done, or until the awaiting task is cancelled. None if valid."""
        folder = os.path.dirname(os.path.abspath(buffer.path))
        level = Nesting(self._given, self._complain).level(folder)
        if not (target := _target(buffer, level.scope)):
            return None
        dropped = threading.Event()
        try:
            work = self._worker.submit(_check, target, level.chosen, dropped.is_set)
            report = await asyncio.wrap_future(work)
        finally:
            dropped.set()
        return _in_cell(report, buffer.text) if report and buffer.is_cell else report


def _check(target: Target, settings: Settings, cancelled: Callable[[], bool]) -> FileReport | None:
    """Raises UsageError if the grammar or the model that the settings name is faulty."""
    if target.language and target.recipe:
        with suppress(LibraryError):  # told at the start
            warm_up([(target.language, target.recipe)], quiet=True)
    return verdict.guarded(partial(check_one, settings=settings, cancelled=cancelled), target)


def _target(buffer: Buffer, scope: Scope) -> Target | None:
    if scope.exclude.match(buffer.path):
        return None
    if buffer.is_cell:
        return _cell_target(buffer, scope)
    data = buffer.text.encode(errors="replace")
    if not (language := scope.language(buffer.path) or by_shebang(data) or _editors(buffer)):
        return None
    return scope.target(buffer.path, language, len(data))._replace(text=buffer.text)


def _editors(buffer: Buffer) -> str | None:
    """The editor's language, only without a suffix: it may call `.jsonl` JSON, or `.bzl` Python."""
    return None if os.path.splitext(buffer.path)[1] else by_editor_id(buffer.language_id or "")


def _cell_target(buffer: Buffer, scope: Scope) -> Target | None:
    """A file that is made for the cell. None if the settings give it to another language."""
    if not (around := file_around(buffer.text, buffer.language_id, buffer.path)):
        return None
    language, text = around
    target = scope.target(buffer.path, language, len(text))
    is_off = target.recipe or (target.assigned and scope.language(buffer.path) != language)
    return None if is_off else target._replace(text=text)


def _in_cell(report: FileReport, source: str) -> FileReport:
    """Turn the report on the file around a cell into a report on the cell's own text."""
    errors = [
        moved_error(error, report.text, source, cell.source_offset, cell.in_source, cell.obstacle)
        for error in report.errors
        if (cell := cell_of(report, error))
    ]
    unnumbered = tuple(replace(error, cell=None) for error in errors)
    return report._replace(source=encoding.of_text(source), errors=unnumbered)
