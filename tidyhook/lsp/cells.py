"""A cell is checked inside a file that is made for it. This brings the errors back to the cell."""

from dataclasses import replace

from tidyhook.files import encoding
from tidyhook.report.model import FileReport
from tidyhook.report.views import cell_of
from tidyhook.text.moving import moved_error

CELL_SCHEME = "vscode-notebook-cell:"


def in_cell(report: FileReport, source: str) -> FileReport:
    """Turn the report on the file around a cell into a report on the cell's own text."""
    if not report.errors:
        return report
    errors = [
        moved_error(error, report.text, source, cell.source_offset, cell.in_source, cell.obstacle)
        for error in report.errors
        if (cell := cell_of(report, error))
    ]
    return report._replace(
        source=encoding.of_text(source),
        errors=tuple(replace(error, cell=None) for error in errors),
    )
