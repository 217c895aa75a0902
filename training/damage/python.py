"""Mistakes that only Python has: its second version, and indentation."""

import re

from tidyhook.text.splices import Splice
from training.damage.sample import NoPlaceError, Sample, insert


def _call(s: Sample, index: int) -> tuple[int, int]:
    """The brackets of a plain call to this name."""
    closer = int(s.tokens.nesting.partners[index + 1])
    if s.names[index + 1] != "(" or closer <= index + 2 or "=" in s.names[index:closer]:
        raise NoPlaceError
    return index + 1, closer


def _statement(s: Sample, index: int, opener: str) -> list[Splice]:
    first, last = _call(s, index)
    if s.names[last + 1] != "NEWLINE" or s.tokens.lines[first] != s.tokens.lines[last]:
        raise NoPlaceError
    return [s.replace(first, opener), s.replace(last, "")]


def print_statement(s: Sample) -> list[Splice]:
    return _statement(s, s.token(["print"], s.leads), " ")


def raise_with_comma(s: Sample) -> list[Splice]:
    return _statement(s, s.token(["raise"]) + 1, ", ")


def except_with_comma(s: Sample) -> list[Splice]:
    index = s.token(["as"], lambda i: s.text[s.line(i)[0] :].lstrip().startswith("except"))
    # Alone, this is valid since Python 3.14.
    return [Splice(s.ends[index - 1], s.ends[index], ","), *raise_with_comma(s)]


def backticks(s: Sample) -> list[Splice]:
    index = s.token(["NAME"], lambda i: s.spelling(i) == "repr")
    opener, closer = _call(s, index)
    return [Splice(s.starts[index], s.ends[opener], "`"), s.replace(closer, "`")]


def old_literal(s: Sample) -> list[Splice]:
    index = s.mostly(0.7, ["NUMBER", "STRING"], lambda i: s.spelling(i).startswith("0o"))
    word = s.spelling(index)
    if word.startswith("0o"):
        return [s.replace(index, f"0{word[2:]}")]
    if not re.match(r"\d+$|r['\"]", word):
        raise NoPlaceError
    return [s.replace(index, f"{word}L" if word.isdigit() else f"u{word}")]


def _begins_statement(s: Sample, index: int) -> bool:
    return s.leads(index) and s.names[index - 1] in ("NEWLINE", "INDENT", "DEDENT")


def _block(s: Sample, first: int) -> list[int]:
    """The tokens that lead the lines of the block that this token begins."""
    leaders, depth = [], 0
    for index in range(first, len(s.names)):
        depth += (s.names[index] == "INDENT") - (s.names[index] == "DEDENT")
        if depth < 0:
            break
        leaders += [index] * s.leads(index)
    return leaders


def _shift(s: Sample, index: int, by: int) -> Splice:
    start = s.line(index)[0]
    if len(s.margin(index)) < -by:
        raise NoPlaceError
    return insert(start, " " * by) if by > 0 else Splice(start, start - by, "")


def shifted_line(s: Sample) -> list[Splice]:
    index = s.token(where=lambda i: _begins_statement(s, i))
    return [_shift(s, index, s.choice([1, 1, 1, -1, -1, -1, 2, -2, 4, 4, -4, -4, 3, 8]))]


def shifted_lines(s: Sample) -> list[Splice]:
    first = s.token(where=lambda i: _begins_statement(s, i))
    lines = _block(s, first)
    if s.names[first - 1] != "INDENT":
        level = [
            n
            for n, i in enumerate(lines)
            if s.margin(i) == s.margin(first) and _begins_statement(s, i)
        ]
        lines = lines[: s.choice([*level[1:4], len(lines)])]
    by = -4 if s.names[first - 1] == "INDENT" else s.choice([4, 4, 1, -1, 2])
    return [_shift(s, index, by) for index in lines]


def tab_for_spaces(s: Sample) -> list[Splice]:
    index = s.token(where=lambda i: _begins_statement(s, i) and s.margin(i))
    start, margin = s.line(index)[0], s.margin(index)
    tabbed = margin.replace(" " * s.choice([4, 4, 8]), "\t", s.choice([-1, -1, 1]))
    return [Splice(start, start + len(margin), tabbed)]


def empty_block(s: Sample) -> list[Splice]:
    return [s.drop(s.token(["pass"], s.leads))]


def flat_body(s: Sample) -> list[Splice]:
    """A whole block is at the depth of its `try:` or `else:`."""
    body = s.token(where=lambda i: s.names[i - 1] == "INDENT" and s.names[i - 4] in ("try", "else"))
    return [_shift(s, index, -4) for index in _block(s, body)[:8]]


def stray_backslash(s: Sample) -> list[Splice]:
    """`a = 1\\⏎b = 2`"""
    return [insert(s.ends[s.token(where=lambda i: s.names[i + 1] == "NEWLINE")], "\\")]


def lost_backslash(s: Sample) -> list[Splice]:
    """`a = 1 + ⏎2`, or the same in a string"""
    return [Splice(*s.choice(re.finditer(r" ?\\(?=\n)", s.text)).span(), "")]


def space_after_backslash(s: Sample) -> list[Splice]:
    return [insert(s.choice(re.finditer(r"\\(?=\n)", s.text)).end(), " ")]
