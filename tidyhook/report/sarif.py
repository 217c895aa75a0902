"""SARIF 2.1.0, for code scanning."""

import os
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from tidyhook.report import hosting, json, wording
from tidyhook.report.changes import Lines
from tidyhook.report.model import FileReport, Report, ready_repairs
from tidyhook.report.terminal import Output, printable
from tidyhook.results import Repair
from tidyhook.text.lines import ANY_LINE_END

_SCHEMA = "https://json.schemastore.org/sarif-2.1.0.json"
_RULE = {
    "id": "syntax-error",
    "name": "SyntaxError",
    "shortDescription": {"text": "Syntax error"},
    "fullDescription": {"text": "The file does not parse."},
    "help": {"text": "Run `tidyhook --interactive` on the file to pick a repair."},
    "defaultConfiguration": {"level": "error"},
}


def write(report: Report, output: Output) -> None:
    """Write one log with one run."""
    invocation = {
        "executionSuccessful": not report.tally("failed"),
        "toolExecutionNotifications": [_notification(file) for file in report.files if file.reason],
    }
    run = {
        "tool": {"driver": {"name": "tidyhook", "version": version("tidyhook"), "rules": [_RULE]}},
        "invocations": [invocation],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": [result for file in report.files for result in _results(file)],
    }
    json.dump({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, output)


def _results(file: FileReport) -> Iterator[dict[str, Any]]:
    artifact, lines = _artifact(file), Lines(file.text, ANY_LINE_END)
    for error, applied in file.outcomes():
        region = {"startLine": error.line, "startColumn": error.column}
        if file.source:
            region = _region(lines, *lines.character(error.line, error.column))
        yield {
            "ruleId": _RULE["id"],
            "level": "warning" if applied else "error",
            "message": _message(wording.described(error, applied)),  # GitHub ignores `fixes`
            "locations": [{"physicalLocation": {"artifactLocation": artifact, "region": region}}],
            "fixes": [_fix(repair, artifact, lines) for repair in ready_repairs(error)],
        }


def _fix(repair: Repair, artifact: dict[str, str], lines: Lines) -> dict[str, Any]:
    replacements = [
        {"deletedRegion": _region(lines, e.start, e.end), "insertedContent": {"text": e.text}}
        for e in repair.edits
    ]
    return {
        "description": _message(wording.offer(repair)),
        "artifactChanges": [{"artifactLocation": artifact, "replacements": replacements}],
    }


def _notification(file: FileReport) -> dict[str, Any]:
    return {
        "level": "note" if file.status == "skipped" else "error",
        "message": _message(f"{file.status}: {file.reason}"),
        "locations": [{"physicalLocation": {"artifactLocation": _artifact(file)}}],
    }


def _region(lines: Lines, start: int, end: int) -> dict[str, int]:
    region: dict[str, int] = {}
    for side, offset in ("start", start), ("end", end):
        index, before = lines.locate(offset)
        region |= {f"{side}Line": index + 1, f"{side}Column": len(before) + 1}
    return region


def _artifact(file: FileReport) -> dict[str, str]:
    path = hosting.repository_path(file.path)
    return {"uri": Path(path).as_uri() if os.path.isabs(path) else quote(os.fsencode(path))}


def _message(text: str) -> dict[str, str]:
    """In a SARIF message, braces mark an argument and `[text](target)` is a link."""
    plain = printable(text, "utf-8").replace("](", "] (")
    return {"text": plain.replace("{", "{{").replace("}", "}}")}
