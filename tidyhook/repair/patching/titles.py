"""A few words on what a repair does."""

import re
from collections import Counter
from collections.abc import Container, Sequence
from itertools import groupby

from tidyhook.compare.pieces import is_margin
from tidyhook.context.changes import Change
from tidyhook.context.error import ErrorContext
from tidyhook.text.lexing.roles import Role
from tidyhook.text.lines import line_end, line_start, position
from tidyhook.text.splices import Splice

_LONGEST = 24
_TIMES = {1: "", 2: " twice"}
_FENCE = re.compile(r"\s*```+[\w+-]*\s*")


def title(context: ErrorContext, changes: Sequence[Change], splices: Sequence[Splice]) -> str:
    tokens, text = context.tokens, context.parsed.text
    if whole := _as_a_whole(text, splices):
        return whole
    lexer = tokens.lexer
    steps: list[tuple[str, str]] = []
    closes = any(lexer.roles[k] == Role.BLOCK_CLOSER for each in changes for k in each.kinds)
    for change in changes:
        old = [int(kind) for kind in tokens.kinds[change.first : change.past]]
        reading = change.reading
        if reading and not reading.title and all(is_margin(text, s) for s in reading.splices):
            steps.append((_shift(text, splices), ""))
        elif reading:
            start, end, new = reading.splices[0]
            named = _quoted(text[start:end].strip() or text[start:end]), _quoted(new.strip() or new)
            steps.append((reading.title, "") if reading.title else _step(*named))
        elif old and old[0] in lexer.blanks and not change.cost and old != [lexer.newline]:
            continue  # a tentative INDENT or DEDENT goes, and the text stays as it is
        elif not old and change.kinds == (lexer.newline,) and closes:
            continue  # a closer brings its own line
        else:
            was = (
                "the line end" if old == [lexer.newline] else _quoted(tokens.spelling(change.first))
            )
            steps.append(
                _step(was if old else "", "".join(_named(context, k) for k in change.kinds))
            )
    phrases = []
    for step, group in groupby(steps, key=lambda pair: pair[0]):
        things = Counter(thing for _, thing in group if thing)
        counted = [thing + _TIMES.get(count, f" {count} times") for thing, count in things.items()]
        phrases.append(f"{step} {' and '.join(counted)}".strip())
    return ", ".join(filter(None, dict.fromkeys(phrases))) or "rearrange the lines"


def title_with_place(title: str, text: str, patch: Sequence[Splice], taken: Container[str]) -> str:
    """Tell a repair from its namesakes: "insert ')'" → "insert ')' after 'math.pi'"."""
    ways = []
    for start, _, _ in patch[-1], patch[0]:
        before = text[max(line_start(text, start), start - _LONGEST) : start].split()
        words = text[start : min(line_end(text, start), start + _LONGEST)].split()
        ways += [f"{title} after {before[-1]!r}"] if before else []
        ways += [f"{title} at {' '.join(words[:2])!r}"] if words else []
    line, column = position(text, patch[-1].start)
    return next((way for way in ways if way not in taken), f"{title} at {line}:{column}")


def _as_a_whole(text: str, splices: Sequence[Splice]) -> str | None:
    """What the characters show better than the tokens do."""
    pairs = [(text[start:end], new) for start, end, new in splices]
    if all(_FENCE.fullmatch(old) and not new.strip() for old, new in pairs):
        return "delete the code fence"
    if all("\t" in old and not old.strip(" \t") and set(new) == {" "} for old, new in pairs):
        return "replace tabs with spaces"
    return None


def _step(old: str, new: str) -> tuple[str, str]:
    if old and new:
        return "replace", f"{old} with {new}"
    return ("delete", old) if old else ("insert", new)


def _quoted(text: str) -> str:
    if len(text) == 1 and not text.isprintable():
        return f"U+{ord(text):04X}"
    if text == " ":
        return "a space"
    return repr(text if len(text) <= _LONGEST else f"{text[: _LONGEST - 3]}...") if text else ""


def _named(context: ErrorContext, kind: int) -> str:
    lexer = context.tokens.lexer
    name = lexer.names[kind]
    if kind == lexer.newline:
        return "a line end"
    noun = name.lower().replace("_", " ")
    return repr(name) if name in lexer.literals else f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


def _shift(text: str, splices: Sequence[Splice]) -> str:
    growths = [
        len(new.expandtabs(4)) - len(text[start:end].expandtabs(4))
        for start, end, new in splices
        if text[start - 1] == "\n" and not (text[start:end] + new).strip(" \t")
    ]
    if not growths:
        return ""
    verb = "indent" if min(growths) > 0 else "dedent" if max(growths) < 0 else "realign"
    lines = "the line" if len(growths) == 1 else f"{len(growths)} lines"
    is_even = len(set(growths)) == 1 and growths[0] != 0
    return f"{verb} {lines}" + f" by {abs(growths[0])}" * is_even
