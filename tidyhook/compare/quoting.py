"""Words that stay where they are, but pass between code, strings and comments."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from tidyhook.compare.pieces import Reader, Standing
from tidyhook.context.error import ErrorContext
from tidyhook.text.code import is_code
from tidyhook.text.lexing.lexer import COMMENT
from tidyhook.text.lexing.roles import STRINGS, Role
from tidyhook.text.lexing.scan import Scan
from tidyhook.text.lines import line_start
from tidyhook.text.offsets import UNDECODED
from tidyhook.text.readings.quoting import CLOSING_QUOTES
from tidyhook.text.splices import Patch, moved

_PIECE = re.compile(r"""\w+|[^\s\\"'`]""")
_MOST_PIECES = 3000
_VALUE = re.compile(
    r"(?i:true|false|yes|no|on|off|null|nil|none|undefined|nan|-?inf(?:inity)?|0x[\da-f]+)"
    r"|[-+]?[\d_]*\.?[\d_]+\.?|[*&!][\w-]+|[\d.()]+(?: [-+*/] [\d.()]+)+"
)
"""What means something else in quotes, even in data: `null`, `*alias` and `5 * 60`."""
_SENTENCE = re.compile(r"[A-Z][a-z]+ [a-z]|(?:\S+ ){3}")
_FOREIGN_COMMENT = re.compile(r"(?:/[/*]*|#+|<!--|--|;+|%+|\\\\|\\?\*/?) |//|/\*|<!--")


class Recasts(NamedTuple):
    """What a patch leaves in place, and yet gives another standing."""

    quoted: Sequence[str] = ()
    """Words that become text: `{a: b}` → `{a: "b"}`."""
    commented: Sequence[str] = ()
    unquoted: Sequence[str] = ()
    """Words of strings and comments that become code."""
    marks_quoted: int = 0
    """Brackets and separators that become text, less those that cease to be: `"a,` → `"a,"`."""
    merges_strings: bool = False
    """`"a", "b"` → `"a, b"`"""
    code_lines: int = 0
    """Lines that look like code, and that its strings and comments take in."""
    is_new_prose: bool = False
    """Whether it makes a string or comment that the author had not begun."""
    unexcused: str = ""
    """What it does that no exception allows, as in "turn 'total' into text"."""


def recasts(
    context: ErrorContext, reader: Reader, patch: Patch, new: Scan, kept: Sequence[tuple[int, int]]
) -> Recasts:
    """`kept` has the old and new offsets of the pieces that stay inside the patch's splices."""
    old, text = context.parsed.scan, context.tokens.text
    first, old_past, new_past = _differing(old, new)
    if first >= old_past:
        return Recasts()
    span = int(old.lexemes[1, first]), int(old.lexemes[2, old_past - 1])
    pieces = [*islice(_PIECE.finditer(text, *span), _MOST_PIECES)]
    offsets = np.array([piece.start() for piece in pieces], np.int32)
    places = _moved(offsets, patch, dict(kept))
    was, now = reader.standings(old, offsets), reader.standings(new, places)
    changed = np.flatnonzero((was != now) & (places >= 0) & (np.maximum(was, now) >= Standing.TEXT))
    groups: dict[str, list[re.Match[str]]] = {name: [] for name in Recasts._fields[:3]}
    marks, adds_quote = 0, all(splice.text in CLOSING_QUOTES for splice in patch)
    for at in changed.tolist():
        if not pieces[at][0][-1].isalnum():
            marks += (pieces[at][0] in ",;()[]{}") * (
                int(now[at] == Standing.TEXT) - int(was[at] == Standing.TEXT)
            )
        elif now[at] < Standing.TEXT or was[at] == Standing.COMMENT:
            groups["unquoted"].append(pieces[at])
        else:  # a comment that a lost quote had hidden is not of the patch's making
            is_text = now[at] == Standing.TEXT or adds_quote
            groups["quoted" if is_text else "commented"].append(pieces[at])
    quoted, commented, unquoted = ([p[0] for p in group] for group in groups.values())
    strings = _strings(old, first, old_past), _strings(new, first, new_past)
    is_open = old.lexer.having(Role.OPEN_STRING) & {*old.lexemes[0, first:old_past].tolist()}
    merges = 0 < strings[1] < strings[0] and not (is_open or quoted or unquoted or commented)
    found = Recasts(quoted, commented, unquoted, marks, merges and _has_quotes(text, patch))
    if (quoted or commented) and not all(splice.text.isspace() for splice in patch):
        lines = _code_lines(new, [moved(splice.start - 1, patch) + 1 for splice in patch])
        found = found._replace(
            code_lines=max(lines - _code_lines(old, [s.start for s in patch]), 0)
        )
    is_new = _put_in_quotes(text, patch) is not None or bool(
        commented and not _mends_comment(context, patch)
    )
    return found._replace(is_new_prose=is_new, unexcused=_unexcused(context, patch, found, groups))


def _unexcused(
    context: ErrorContext, patch: Patch, found: Recasts, groups: dict[str, list[re.Match[str]]]
) -> str:
    """Where a quote or a comment's mark lacks its partner, nobody can say what was text before."""
    text, is_data = context.tokens.text, context.language.is_data
    spans = {name: text[g[0].start() : g[-1].end()] for name, g in groups.items() if g}
    if found.code_lines:
        return "take lines of code into a string or a comment"
    if found.merges_strings:
        return "make one string of two"
    if "commented" in spans and not _mends_comment(context, patch):
        is_prose = _SENTENCE.match(spans["commented"]) and not _is_code(context, spans["commented"])
        return "" if is_prose else f"turn {shown(spans['commented'])} into a comment"
    if "quoted" in spans and (bare := _put_in_quotes(text, patch)) is not None:
        is_text = not _VALUE.fullmatch(bare) and (is_data or not _is_code(context, bare))
        return "" if is_text else f"turn {shown(bare)} into text"
    if "quoted" in spans and all(text[a:b].strip() == "{" and not new for a, b, new in patch):
        return f"turn {shown(spans['quoted'])} into text"  # `<b>{name</b>`
    return "bring back what is commented out" if _uncomments(context, patch) else ""


def shown(text: str) -> str:
    """On one short line and in quotes, for a message."""
    words = " ".join(text[:300].split())
    return repr(words if len(words) <= 30 else f"{words[:27]}...")


def _is_code(context: ErrorContext, bare: str) -> bool:
    """Whether it looks so, or half of its words are names that the file uses elsewhere.

    A byte that is no UTF-8 may be any mark.
    """
    words = Counter(re.findall(r"\w+", bare))
    in_use = sum(count for word, count in words.items() if context.is_used_elsewhere(word, count))
    is_address = re.match(r"[a-z]+://|\$\{|[\w./-]*/\$\{", bare)
    return bool(UNDECODED.search(bare)) or (
        not is_address and (is_code(bare) or 2 * in_use >= max(words.total(), 1))
    )


def _has_quotes(text: str, patch: Patch) -> bool:
    return any(set(text[start:end] + new) & {*CLOSING_QUOTES, "\\"} for start, end, new in patch)


def _put_in_quotes(text: str, patch: Patch) -> str | None:
    """The text that gets a whole new pair of quotes, if any does."""
    if len(patch) == 1 and len(new := patch[0].text) > 2 and new[0] == new[-1] in CLOSING_QUOTES:
        typed = text[patch[0].start : patch[0].end]
        return None if set(typed) & {*CLOSING_QUOTES} else typed
    added = [
        splice
        for splice in patch
        if set(splice.text) & {*CLOSING_QUOTES}
        and not set(text[splice.start : splice.end]) & {*CLOSING_QUOTES}
    ]
    is_moved = any(not new and text[start:end] in CLOSING_QUOTES for start, end, new in patch)
    return text[added[0].end : added[-1].start] if len(added) > 1 and not is_moved else None


def _mends_comment(context: ErrorContext, patch: Patch) -> bool:
    """The author began a comment as another language does, or typed only one of its two marks."""
    text, (start, _, new) = context.tokens.text, patch[0]
    marks = context.language.manifest.block_comment
    if new.strip() in context.language.manifest.layout_marks:  # the HTML after PHP's `?>`
        return True
    before, after = text[max(start - 3, 0) : start], text[start : start + 3]
    is_half = any((before + new + after).count(m) > (before + after).count(m) for m in marks)
    return (is_half and bool(new.strip())) or _FOREIGN_COMMENT.match(text, start) is not None


def _uncomments(context: ErrorContext, patch: Patch) -> bool:
    """Whether it deletes the mark that begins a comment, and leaves the text after that."""
    manifest, text = context.language.manifest, context.tokens.text
    opener = manifest.block_comment[0] if manifest.block_comment else "\0"
    for start, end, new in patch:
        typed = text[start:end].strip()
        leads = typed in ("#", "//") and not text[line_start(text, start) : start].strip()
        is_line = (leads or typed == manifest.line_comment) and re.match(
            r"[ \t]*\S", text[end : end + 9]
        )
        if typed and not new.strip() and (is_line or typed == opener):
            return True
        if typed == opener and text.startswith("\n", end):  # a `#` for it would hold nothing
            return True
    return False


def _differing(old: Scan, new: Scan) -> tuple[int, int, int]:
    """The first lexeme that the two do not share, and in each the one past the last such."""
    before, after = old.lexemes[:3], new.lexemes[:3]
    size, growth = min(before.shape[1], after.shape[1]), len(new.text) - len(old.text)
    first = int(np.argmax(np.append((before[:, :size] != after[:, :size]).any(axis=0), True)))
    tails = before[:, ::-1][:, : size - first] + [[0], [growth], [growth]], after[:, ::-1]
    same = int(np.argmax(np.append((tails[0] != tails[1][:, : size - first]).any(axis=0), True)))
    return first, before.shape[1] - same, after.shape[1] - same


def _moved(offsets: np.ndarray, patch: Patch, kept: dict[int, int]) -> np.ndarray:
    """Where the character at each offset is in the patched text, or -1 if it is gone."""
    starts, ends = (np.array([splice[side] for splice in patch]) for side in (0, 1))
    shifts = np.cumsum([0, *(len(new) - (end - start) for start, end, new in patch)])
    passed = ends.searchsorted(offsets, "right")
    places: np.ndarray = offsets + shifts[passed]
    for at in np.flatnonzero(starts.searchsorted(offsets, "right") > passed).tolist():
        places[at] = kept.get(int(offsets[at]), -1)
    return places


def _strings(scan: Scan, first: int, past: int) -> int:
    """How many of these lexemes are in quotes, and have something between them."""
    kinds, starts, ends, _ = scan.lexemes[:, first : min(past, first + _MOST_PIECES)].tolist()
    return sum(
        kind in scan.lexer.accepted
        and end - start > 2
        and scan.text[start] == scan.text[end - 1] in "\"'"
        for kind, start, end in zip(kinds, starts, ends, strict=True)
    )


def _code_lines(scan: Scan, offsets: Sequence[int]) -> int:
    """In the strings and comments that touch these offsets, their first lines aside."""
    kinds, starts, ends, _ = scan.lexemes
    prose = {COMMENT, *scan.lexer.having(*STRINGS)}
    near = {
        at
        for offset in offsets[:4]
        for at in range(ends.searchsorted(offset), starts.searchsorted(offset + 4))
        if kinds[at] in prose
    }
    lines = (scan.text[starts[at] : ends[at]].split("\n", 200)[1:200] for at in near)
    return sum(is_code(line) for some in lines for line in some)
