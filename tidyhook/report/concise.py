"""One line for each error."""

from tidyhook.report import wording
from tidyhook.report.model import FileReport, Report
from tidyhook.report.terminal import Output


def write(report: Report, output: Output) -> None:
    """Write every file's lines, then the summary."""
    for file in report.files:
        write_file(file, output)
    if not output.quiet:
        output.line(wording.summary(report))


def write_file(file: FileReport, output: Output, with_fixed: bool = True) -> None:
    """Write a file's errors, each with its best repair, and why it was skipped or failed."""
    for error, applied in file.outcomes():
        if with_fixed or not applied:
            output.line(
                f"{file.path}:{error.line}:{error.column}: {wording.described(error, applied)}"
            )
    if file.reason and not (output.quiet and file.status == "skipped"):
        output.line(f"{file.path}: {file.status}: {file.reason}")
