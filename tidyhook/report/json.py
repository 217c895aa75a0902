"""The report for programs."""

import json
from dataclasses import asdict
from typing import Any

from tidyhook.report.model import FileReport, Report
from tidyhook.report.terminal import Output


def write(report: Report, output: Output) -> None:
    """Write one JSON document, in ASCII."""
    document = {
        "version": 1,
        "summary": report.counts,
        "files": [_file(file) for file in report.files],
    }
    dump(document, output)


def dump(document: dict[str, Any], output: Output) -> None:
    """Write JSON in which a CI runner that reads the log finds no command."""
    print(json.dumps(document, indent=2).replace("##[", "##\\u005b"), file=output.stream)


def _file(file: FileReport) -> dict[str, Any]:
    entry = {
        "path": file.path,
        "language": file.language,
        "status": file.status,
        "reason": file.reason,
        "seconds": round(file.seconds, 4),
        "errors": [_without_empty_reason(asdict(error)) for error in file.errors],
    }
    return _without_empty_reason(entry)


def _without_empty_reason(entry: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in entry.items() if value or key != "reason"}
