"""The report for programs."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from tidyhook.languages import NOTEBOOK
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


def dump(document: object, output: Output) -> None:
    """Write JSON in which a CI runner that reads the log finds no command."""
    print(json.dumps(document, indent=2).replace("##[", "##\\u005b"), file=output.stream)


def _file(file: FileReport) -> dict[str, Any]:
    # Programs know a notebook whose errors are all in its JSON by that language.
    is_json = file.language == NOTEBOOK and not (file.recipe or any(e.cell for e in file.errors))
    entry = {
        "path": file.path,
        "language": "json" if is_json else file.language,
        "status": file.status,
        "reason": file.reason,
        "seconds": round(file.seconds, 4),
        "errors": [asdict(error, dict_factory=_without_empty) for error in file.errors],
    }
    return _without_empty(entry.items())


def _without_empty(fields: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    return {key: value for key, value in fields if value or key not in ("reason", "cell")}
