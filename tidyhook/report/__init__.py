"""Shows what a run found. Each format is a module with `write(report, output)`."""

from importlib import import_module

from tidyhook.report.model import Report
from tidyhook.report.terminal import Output


def write(report: Report, output_format: str, output: Output) -> None:
    """Write the report in the named format."""
    if output_format == "full" and not any(file.errors for file in report.files):
        output_format = "concise"  # the same words, without the time that rich takes to import
    import_module(f"{__name__}.{output_format}").write(report, output)
