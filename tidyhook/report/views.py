"""The text in which people see an error: the file, or the code of its cell."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from tidyhook import languages
from tidyhook.report.changes import Change, Lines
from tidyhook.report.model import FileReport
from tidyhook.results import Error, Repair
from tidyhook.text.lines import ANY_LINE_END, offset_of, position
from tidyhook.text.moving import edits_of, splices_of
from tidyhook.text.verdict.regions import Region


def cell_of(file: FileReport, error: Error) -> Region | None:
    """Return the cell that an error is in. There is none while the text around it is broken."""
    if error.cell is None or file.language is None:
        return None
    regions = languages.load(file.language, file.recipe).regions(file.text, file.strict)
    return next((region for region in regions if region.cell == error.cell), None)


class View:
    """A whole file. Its errors and repairs are shown as they are."""

    def __init__(self, name: str, text: str) -> None:
        self._name, self._text = name, text

    @cached_property
    def lines(self) -> Lines:
        return Lines(self._text, ANY_LINE_END)

    def place(self, error: Error) -> str:
        return ":".join(map(str, (self._name, *self.position(error))))

    def position(self, error: Error) -> tuple[int, int]:
        return error.line, error.column

    def changes(self, repair: Repair) -> Iterator[Change]:
        return self.lines.changes(splices_of(self.repair(repair)))

    def repair(self, repair: Repair) -> Repair:
        return repair

    def in_file(self, repair: Repair) -> Repair:
        """The reverse of `repair`."""
        return repair


class _CellView(View):
    def __init__(self, name: str, file_text: str, cell: Region) -> None:
        super().__init__(name, cell.source)
        self._file_text, self._cell = file_text, cell

    def position(self, error: Error) -> tuple[int, int]:
        offset = offset_of(self._file_text, error.line, error.column)
        return position(self._text, self._cell.source_offset(offset))

    def repair(self, repair: Repair) -> Repair:
        return replace(repair, edits=edits_of(self._text, self._cell.in_source(splices_of(repair))))

    def in_file(self, repair: Repair) -> Repair:
        patch = self._cell.in_file(splices_of(repair))
        return replace(repair, edits=edits_of(self._file_text, patch))


class Views:
    """The views of one file's errors."""

    def __init__(self, file: FileReport) -> None:
        self._file, self._whole = file, View(file.path, file.text)

    def of(self, error: Error) -> View:
        """A file that also has errors outside its cells is shown whole."""
        file = self._file
        cell = cell_of(file, error) if all(other.cell for other in file.errors) else None
        return _CellView(f"{file.path}:cell {error.cell}", file.text, cell) if cell else self._whole
