"""The chosen repairs as a unified diff of each file's own bytes, which `git apply` takes."""

import os
import sys
from collections.abc import Iterator

from tidyhook.files.encoding import Source
from tidyhook.report import concise, wording
from tidyhook.report.changes import Change, Lines
from tidyhook.report.model import FileReport, Report
from tidyhook.report.terminal import Output, printable
from tidyhook.text.splices import Splice

_CONTEXT = 3
_COLORS = {"-": "31", "+": "32", "@": "36"}
_BYTES = "latin-1"  # one character for each byte


def write(report: Report, output: Output) -> None:
    """Write the diff, and on standard error all that it leaves out."""
    write_patch(report, output)
    notes = output._replace(stream=sys.stderr)
    concise.write_files(report, notes, with_fixed=False)
    if not output.quiet:
        notes.line(wording.summary(report, fixed="to fix"))


def write_patch(report: Report, output: Output) -> None:
    """Write the diff alone."""
    for file in report.files:
        if file.source and file.fixed is not None:
            for line in _diff(file, file.source):
                _write_line(line.encode(_BYTES), output)
    output.stream.flush()


def _write_line(line: bytes, output: Output) -> None:
    if output.stream.isatty():  # for eyes, not for git
        text = line.decode(errors="surrogateescape").rstrip("\r\n").expandtabs(4)
        line = f"{printable(text, output.stream.encoding)}\n".encode(output.stream.encoding)
    if output.colored and (color := _COLORS.get(chr(line[0]))):
        line = b"\x1b[%b%b\x1b[0m\n" % (f"{color}m".encode(), line[:-1])
    output.stream.buffer.write(line)


def _diff(file: FileReport, source: Source) -> Iterator[str]:
    # git patches no link, and takes neither `./` nor an absolute path.
    path = os.path.relpath(os.path.realpath(file.path)).replace(os.sep, "/")
    yield f"--- {_quote('a/' + path)}\n"
    yield f"+++ {_quote('b/' + path)}\n"
    lines = Lines(source.data.decode(_BYTES), "\n")
    hunks: list[list[Change]] = []
    for change in lines.changes(_byte_splices(file, source)):
        if hunks and change.first - _stop(hunks[-1][-1]) <= 2 * _CONTEXT:
            hunks[-1].append(change)
        else:
            hunks.append([change])
    growth = 0
    for hunk in hunks:
        position = first = max(0, hunk[0].first - _CONTEXT)
        body = []
        for change in hunk:
            body += [" " + text for text in lines.between(position, change.first)]
            body += ["-" + line.text for line in change.old]
            body += ["+" + line.text for line in change.new]
            position = _stop(change)
        body += [" " + text for text in lines.between(position, position + _CONTEXT)]
        old, new = (sum(line[0] != other for line in body) for other in "+-")
        yield f"@@ -{first + bool(old)},{old} +{first + growth + bool(new)},{new} @@\n"
        growth += new - old
        for line in body:
            yield from (
                [line] if line[-1] == "\n" else [line + "\n", "\\ No newline at end of file\n"]
            )


def _stop(change: Change) -> int:
    return change.first + len(change.old)


def _byte_splices(file: FileReport, source: Source) -> Iterator[Splice]:
    edits = [edit for repair in file.chosen if repair for edit in repair.edits]
    position, end = 0, len(source.mark)
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
        start = end + len(source.spelt(source.text[position : edit.start]))
        end = start + len(source.spelt(source.text[edit.start : edit.end]))
        position = edit.end
        yield Splice(start, end, source.spelt(edit.text).decode(_BYTES))


def _quote(path: str) -> str:
    """Write a path as git does in a diff's header."""
    name = os.fsencode(path).decode(_BYTES)
    escaped = "".join(c if " " <= c <= "~" and c not in '"\\' else f"\\{ord(c):03o}" for c in name)
    return f'"{escaped}"' if escaped != name else name + "\t" * (" " in name)
