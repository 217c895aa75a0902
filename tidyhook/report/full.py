"""The report for people: each error in its line, and each repair as a small diff."""

from collections.abc import Iterable, Iterator

from rich.console import Console
from rich.text import Text

from tidyhook.report import excerpt, skips, wording
from tidyhook.report.changes import Line
from tidyhook.report.model import FileReport, Report
from tidyhook.report.terminal import Output, printable
from tidyhook.report.views import View, Views
from tidyhook.results import Error, Repair

_MOST_LINES = 6  # of one repair, on each side of its diff
_MOST_LINES_OF_OTHERS = 2  # the same, for a repair that is not the first
_LEAST_SHOWN = 0.02  # the confidence below which only a first repair is shown
_BESIDE_CODE = 9  # cells of a row that hold neither the code nor the line's number


def write(report: Report, output: Output) -> None:
    """Write every file's errors, then the summary."""
    files, sums = skips.listing(report, output.verbose, output.quiet)
    _print((block for file in files for block in _Page(file, output).blocks()), output)
    for line in sums:
        output.line(line)
    if not output.quiet:
        output.line(wording.summary(report))


def write_error(file: FileReport, error: Error, output: Output) -> None:
    """Write one error with all its repairs, numbered."""
    _print([_Page(file, output).error(error, least_shown=0)], output)


def _print(blocks: Iterable[Iterable[Text]], output: Output) -> None:
    # Only `Text` reaches the console, so nothing in a file or its name is read as markup.
    console = Console(
        file=output.stream,
        force_terminal=output.colored,
        color_system="standard" if output.colored else None,
        no_color=False,
        width=output.columns,
        soft_wrap=True,
    )
    for block in blocks:
        with console.capture() as captured:
            console.print(Text("\n").join(block), end="\n\n")
        output.stream.write(captured.get())


class _Page:
    """Lays out one file."""

    def __init__(self, file: FileReport, output: Output) -> None:
        self._file, self._output = file, output
        self._views = Views(file)
        edits = [edit for error in file.errors for repair in error.repairs for edit in repair.edits]
        last = max([0, *(error.line for error in file.errors), *(edit.line for edit in edits)])
        self._digits = len(str(last + 1))
        self._width = output.columns - self._digits - _BESIDE_CODE
        self._bar = "│" if printable("│", output.stream.encoding) == "│" else "|"

    def blocks(self) -> Iterator[list[Text]]:
        file = self._file
        for error, applied in file.outcomes():
            yield list(self._fixed(error, applied) if applied else self.error(error))
        if file.reason and not (self._output.quiet and file.status == "skipped"):
            color = "yellow" if file.status == "skipped" else "red"
            yield [self._heading(file.path, file.status, color, file.reason)]

    def _fixed(self, error: Error, repair: Repair) -> Iterator[Text]:
        view = self._views.of(error)
        yield self._heading(view.place(error), "fixed", "green", error.message)
        yield self._title("  ", repair)
        yield from self._diff(view, repair)

    def error(self, error: Error, least_shown: float = _LEAST_SHOWN) -> Iterator[Text]:
        view = self._views.of(error)
        yield self._heading(view.place(error), "error", "red", error.message)
        number, column = view.position(error)
        for text in view.lines.between(number - 1, number):
            line = Line(text, ((column - 1, column),))
            yield from self._rows(number, self._bar, line, "", self._start([line]), underline=True)
        for rank, repair in enumerate(error.repairs, 1):
            if rank == 1 or repair.confidence >= least_shown:
                least = self._file.settings.min_confidence * (rank == 1)
                yield self._title(f"  {rank}. ", repair, least)
                is_folded = rank > 1 and least_shown
                yield from self._diff(
                    view, repair, _MOST_LINES_OF_OTHERS if is_folded else _MOST_LINES
                )
        if not error.repairs:
            yield self._text(f"  {wording.no_repair(error)}", "yellow")
        elif not error.complete:
            yield self._text("  the search ran out of time, so there may be better repairs", "dim")

    def _heading(self, place: str, label: str, color: str, message: str) -> Text:
        return Text.assemble(
            self._text(f"{place}: ", "bold"),
            self._text(f"{label}: ", f"bold {color}"),
            self._text(message, ""),
        )

    def _title(self, prefix: str, repair: Repair, least: float = 0) -> Text:
        remarks = self._text(f" ({wording.remarks(repair, least)})", "dim")
        return Text.assemble(self._text(prefix + repair.title, "cyan"), remarks)

    def _diff(self, view: View, repair: Repair, most: int = _MOST_LINES) -> Iterator[Text]:
        room, hidden = {"-": most, "+": most}, 0
        for change in view.changes(repair):
            shared = self._start([*change.old[:1], *change.new[:1]])
            adds = any(line.marks for line in change.new)
            for sign, lines, color in ("-", change.old, "red"), ("+", change.new, "green"):
                shown = lines[: room[sign]]
                room[sign] -= len(shown)
                hidden += len(lines) - len(shown)
                for number, line in enumerate(shown, change.first + 1):
                    underline = bool(line.marks) and adds == (sign == "+")
                    start = shared if line is lines[0] else self._start([line])
                    yield from self._rows(number, sign, line, color, start, underline)
        if hidden:
            yield self._text(f"{'':{self._digits + 6}}... and {hidden} more", "dim")

    def _start(self, lines: list[Line]) -> int:
        return excerpt.first_shown(lines, self._width, self._output.stream.encoding)

    def _rows(
        self, number: int, sign: str, line: Line, color: str, start: int, underline: bool
    ) -> list[Text]:
        gutter = f"     {number:{self._digits}} "
        code, carets = excerpt.draw(line, start, color, self._width, self._output.stream.encoding)
        rows = [Text.assemble((gutter, "dim"), (f"{sign} ", color or "dim"), code)]
        if underline:
            rows.append(Text.assemble(" " * (len(gutter) + 2), (carets, f"bold {color or 'red'}")))
        return rows

    def _text(self, text: str, style: str) -> Text:
        return Text(printable(text, self._output.stream.encoding), style)
