"""The job summary. All that comes from a file or its name stays inside code spans and blocks."""

import re
from collections.abc import Iterator

from tidyhook.report import hosting, wording
from tidyhook.report.model import FileReport, Report
from tidyhook.report.terminal import printable
from tidyhook.report.views import Views

_MOST_BYTES = 1 << 20  # GitHub drops a larger summary whole
_CUT = "The rest does not fit here; the step's log has it all.\n"


def markdown(report: Report) -> str:
    """Return the summary of the run, and of as many errors as fit."""
    parts = [f"## tidyhook\n\n{wording.summary(report)}\n\n"]
    room = _MOST_BYTES - len(parts[0]) - len(_CUT)
    for section in (section for file in report.files for section in _sections(file)):
        room -= len(section.encode())
        if room < 0:
            return "".join(parts) + _CUT
        parts.append(section)
    return "".join(parts)


def _sections(file: FileReport) -> Iterator[str]:
    views = Views(file)
    for error, applied in file.outcomes():
        view = views.of(error)
        place = _span(view.place(error))
        body = []
        for number, repair in enumerate([applied] if applied else error.repairs, 1):
            title = f"fixed: {repair.title}" if applied else f"{number}. {wording.offer(repair)}"
            body += [f"@@ {title} @@", *hosting.short_diff(view.changes(repair))]
        yield f"**{place}** {_span(error.message)}\n\n{_block(body or [wording.no_repair(error)])}"
    if file.reason:
        yield f"**{_span(file.path)}** {file.status}: {_span(file.reason)}\n\n"


def _span(text: str) -> str:
    # GitHub takes no long run of backticks for a fence, so such a run cannot be outdone.
    text = re.sub("`{3,}", lambda run: r"\x60" * len(run[0]), printable(text, "utf-8"))
    return f"``` {text} ```" if "`" in text else f"` {text} `"


def _block(lines: list[str]) -> str:
    """Fence lines in. Each starts with a sign or a word of ours, so none can close the fence."""
    text = "\n".join(printable(line, "utf-8") for line in lines)
    return f"```diff\n{text}\n```\n\n"
