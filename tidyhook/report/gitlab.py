"""GitLab's Code Quality report."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from tidyhook.report import hosting, json, wording
from tidyhook.report.changes import Lines
from tidyhook.report.model import FileReport, Report
from tidyhook.report.terminal import Output, printable
from tidyhook.text.lines import ANY_LINE_END

_NEAR = 80  # characters on each side of an error that tell it from others


def write(report: Report, output: Output) -> None:
    """Write one list of findings."""
    json.dump([entry for file in report.files for entry in _findings(file, output.quiet)], output)


def _findings(file: FileReport, quiet: bool) -> Iterator[dict[str, Any]]:
    """An error keeps its fingerprint when its line moves, or its repair changes."""
    path = printable(hosting.repository_path(file.path), "utf-8")
    lines, seen = Lines(file.text, ANY_LINE_END), Counter[str]()
    for error, applied in file.outcomes():
        line = "".join(lines.between(error.line - 1, error.line))
        code = line[max(0, error.column - _NEAR) : error.column + _NEAR].strip()
        identity = re.sub(r"\d+", "", error.message) + code
        seen[identity] += 1
        yield _finding(
            "syntax-error",
            "minor" if applied else "blocker",
            wording.described(error, applied),
            (path, error.line),
            f"{identity} {seen[identity]}",
        )
    if file.reason and not (quiet and file.status == "skipped"):
        severity = "info" if file.status == "skipped" else "major"
        yield _finding(file.status, severity, f"{file.status}: {file.reason}", (path, 1), "")


def _finding(
    check: str, severity: str, description: str, place: tuple[str, int], identity: str
) -> dict[str, Any]:
    path, line = place
    return {
        "description": printable(description, "utf-8"),
        "check_name": check,
        "fingerprint": hashlib.sha256(ascii((path, check, identity)).encode()).hexdigest(),
        "severity": severity,
        "location": {"path": path, "lines": {"begin": line}},
    }
