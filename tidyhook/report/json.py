"""The report for programs."""

import json
from collections.abc import Iterable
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
        "errors": [asdict(error, dict_factory=_without_empty_reason) for error in file.errors],
    }
    return _without_empty_reason(entry.items())


def _without_empty_reason(fields: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    return {key: value for key, value in fields if value or key != "reason"}
