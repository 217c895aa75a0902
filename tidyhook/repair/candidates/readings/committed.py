"""Readings that put back what the last commit had: a token, a few words or a lost line."""

import re
from collections.abc import Container, Iterator
from difflib import SequenceMatcher
from itertools import accumulate, islice

from tidyhook.context.error import ErrorContext
from tidyhook.text.hunks import Hunk
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_WORD = re.compile(r"\w+")
_PIECE = re.compile(r"\w+|[ \t]+|[\s\S]")
_CUT_PROSE = re.compile(r"""["']\w[\w ]* | \w[\w .]*["']""")
_MAX_PIECES = 400
_MAX_RESTORED = 160
"""Characters. To bring back more would be to undo the author's work."""
_MAX_READINGS = 6
_NEAR = 100


def readings(context: ErrorContext) -> Iterator[Reading]:
    offset = int(context.tokens.starts[context.error_token])
    splices = (
        splice
        for hunk in context.suspect_hunks
        for splice in _restorations(hunk, context.tokens.lexer.literals)
        if splice.text.strip() and len(splice.text) <= _MAX_RESTORED
        if "\n" not in splice.text.strip() or not _WORD.search(splice.text) or not hunk.new
        if not _has_only_moved(hunk, splice, context.tokens.lexer.literals)
        if not _doubles_name(context, splice)
        if not _brings_back_prose(splice)
        if not _undoes_typing(context, splice)
        if abs(splice.start - offset) <= _NEAR or _changes_pairs(context, splice)
    )
    for splice in islice(dict.fromkeys(splices), _MAX_READINGS):
        shown = " ".join(splice.text.split())
        title = (
            f"restore {shown if len(shown) <= 40 else shown[:37] + '...'!r} from the last commit"
        )
        reflows = bool(re.search(r"""[\n"'`#/]""", splice.text + _replaced(context, splice)))
        # The lattice has no path for a reading that takes the place of no token.
        only_adds = splice.start == splice.end and bool(_WORD.search(splice.text))
        yield Reading((splice,), title, reflows or only_adds)


def _brings_back_prose(splice: Splice) -> bool:
    """If `"New widget"` became `widget"`, only the quote was lost by accident."""
    return _CUT_PROSE.fullmatch(splice.text) is not None


def _undoes_typing(context: ErrorContext, splice: Splice) -> bool:
    """A mark may give way to a mark. But the `,` of `separator: ,` is a new value, not a slip."""
    literals = context.tokens.lexer.literals
    return bool(_replaced(context, splice).strip()) and splice.text.strip() not in literals


def _has_only_moved(hunk: Hunk, splice: Splice, keywords: Container[str]) -> bool:
    """The hunk has these names elsewhere, and no fewer of them: `{a, b}` became `{b a}`."""
    names = [word for word in _WORD.findall(splice.text) if word not in keywords]
    old, new = _WORD.findall(hunk.old), _WORD.findall(hunk.new)
    return bool(names) and all(new.count(name) >= old.count(name) for name in names[:8])


def _doubles_name(context: ErrorContext, splice: Splice) -> bool:
    """`{a b}` → `{a, b, b}`"""
    following = context.tokens.spelling(context.tokens.at(splice.end))
    return following.isidentifier() and _WORD.findall(splice.text) == [following]


def _replaced(context: ErrorContext, splice: Splice) -> str:
    return context.tokens.text[splice.start : splice.end]


def _changes_pairs(context: ErrorContext, splice: Splice) -> bool:
    """Whether it could mend an error far below, as a bracket or the end of a comment can."""
    old = _replaced(context, splice)
    lexer = context.tokens.lexer
    marks = (*lexer.manifest.long_quotes, *lexer.manifest.block_comment)
    return lexer.balance(splice.text) != lexer.balance(old) or any(
        (splice.text.count(mark) - old.count(mark)) % 2 for mark in marks
    )


def _restorations(hunk: Hunk, keywords: Container[str]) -> Iterator[Splice]:
    """Each difference undone by itself; and of lines that are gone, also the first and the last."""
    if not hunk.new:
        lines = [f"{line}\n" for line in hunk.old.split("\n") if line.strip()]
        for text in (hunk.old, *lines[:1], *lines[-1:]):
            yield Splice(hunk.start, hunk.start, text)
        return
    if len(hunk.old) + len(hunk.new) > 20 * _MAX_PIECES:
        return
    old, new = _PIECE.findall(hunk.old), _PIECE.findall(hunk.new)
    if max(len(old), len(new)) > _MAX_PIECES:
        return
    offsets = [*accumulate(map(len, new), initial=hunk.start)]
    for tag, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        # What stands there now is the author's newer word, unless it is a mark or a keyword.
        if (
            tag != "equal"
            and d - c <= 2
            and not any(p[0].isalnum() and p not in keywords for p in new[c:d])
        ):
            yield Splice(offsets[c], offsets[d], "".join(old[a:b]))
