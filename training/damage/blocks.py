"""Damage to whole lines: what an edit at the wrong place, or a way through a chat, leaves."""

import html
import json
import re

from tidyhook.text.splices import Splice
from training.damage.sample import Damage, NoPlaceError, Sample, insert

_LENGTHS = (1, 1, 1, 2, 2, 3, 3, 4, 6, 9, 14)
_MARGINS = ("+", "+", "+", "+ ", "> ", "{}→", "{:6}→", "{:6}\t", "{} | ", "{}: ", "{}-")
_CHAT = ("Here is the updated file:\n\n", "Sure, this should fix it.\n", "")
_TOOL_ENDS = ("</content>\n</invoke>\n", '</content>\n<parameter name="path">a</parameter>\n')


def some_lines(s: Sample, leader: int | None = None) -> tuple[int, int]:
    """The span of a few whole lines, from this token's or any."""
    start = s.line(s.token(where=s.leads) if leader is None else leader)[0]
    lines = re.compile(rf"(?:.*\n){{1,{s.choice(_LENGTHS)}}}").match(s.text, start)
    assert lines
    return lines.span()


def some_block(s: Sample, leader: int | None = None) -> tuple[int, int]:
    """The span of a line with all that is indented below it, and its closing line."""
    if leader is None:
        leader = s.token(where=lambda i: s.leads(i) and s.spelling(i)[0] not in ")]}")
    margin = s.margin(leader)
    closing = rf"{margin}(?:[)\]}}]|end\b|fi\b|done\b|</).*\n"
    block = re.compile(rf".*\n(?:(?:\n*{margin}[ \t].*\n)+(?:{closing})?)?")
    found = block.match(s.text, s.line(leader)[0])
    if not found or found[0].count("\n") > 60:
        raise NoPlaceError
    return found.span()


def other_version(s: Sample, lines: str) -> str:
    """The same lines with another word in the place of one, which is not the very first."""
    names = [
        name
        for name in re.finditer(r"(?<=[^\n ]\W)[A-Za-z_]\w+", lines)
        if name[0] not in s.lexer.literals
    ]
    name, other = s.choice(names), s.choice(re.findall(r"[A-Za-z_]\w{3,}", s.text))
    return lines[: name.start()] + other + lines[name.end() :]


def doubled_lines(s: Sample) -> list[Splice]:
    start, end = some_lines(s)
    return [insert(end, s.text[start:end])]


def old_tail(s: Sample) -> list[Splice]:
    """A block was replaced, and its last lines stayed. They may be like the new ones, or not."""
    start, end = some_block(s)
    own, margin = s.text[start:end], s.margin(s.tokens.at(start))
    other = some_block(s, s.token(where=lambda i: s.leads(i) and s.margin(i) == margin))
    old = s.choice([own, other_version(s, own), s.text[slice(*other)]])
    return [insert(end, "".join(old.splitlines(keepends=True)[1:][-s.choice(_LENGTHS[2:]) :]))]


def old_parameters(s: Sample) -> list[Splice]:
    """A header was put on one line, and the rest of its older, longer form stayed."""
    header = s.choice(re.finditer(r"(?m)^([ \t]*)\w[^(\n]*\((.+)(\).*[:{])\n", s.text))
    margin, parameters, rest = header.groups()
    return [insert(header.end(), f"{margin}    {other_version(s, parameters)}\n{margin}{rest}\n")]


def pasted_diff(s: Sample) -> list[Splice]:
    """`-size = 1⏎+size = 2`"""
    start, end = s.line(s.token(where=s.leads))
    return [insert(start, f"-{other_version(s, s.text[start:end])}\n+")]


def doubled_block(s: Sample) -> list[Splice]:
    """A declaration or an entry is there again, further down."""
    start, end = some_block(s)
    margin = s.margin(s.tokens.at(start))
    later = re.compile(rf"(?m)^{margin}(?=\w)").finditer(s.text, end)
    return [insert(s.choice([end, *(line.start() for line in later)][:4]), s.text[start:end])]


def marked_lines(s: Sample) -> list[Splice]:
    """A diff's `+`, a quotation's `>` or a listing's numbers."""
    start, end = some_lines(s) if s.rng.random() < 0.8 else (0, min(len(s.text), 2000))
    margin, above = s.choice(_MARGINS), s.text.count("\n", 0, start) + 1
    lines = re.compile(r"(?m)^(?=.*\n)").finditer(s.text, start, end)
    return [insert(line.start(), margin.format(n)) for n, line in enumerate(lines, above)]


def escaped_lines(s: Sample) -> list[Splice]:
    """They were the content of a JSON string."""
    start, end = some_lines(s)
    text = s.text[start : end - 1]
    whole = json.dumps(text, ensure_ascii=False)[1:-1]
    forms = (
        whole,
        text.replace("\n", "\\n"),
        text.replace('"', '\\"'),
        re.sub(r"`|\$(?=\{)", r"\\\g<0>", text),
    )
    return [Splice(start, end - 1, s.choice(form for form in forms if form != text))]


def entities(s: Sample) -> list[Splice]:
    """`a &lt; b`"""
    start, end = some_lines(s)
    marks = re.compile("[<>&]").finditer(s.text, start, end)
    return [Splice(*mark.span(), html.escape(mark[0])) for mark in marks]


def appended_as_utf16(s: Sample) -> list[Splice]:
    """PowerShell's `>>` puts a zero after each letter."""
    start = s.line(s.written[-1])[0]
    return [Splice(start, len(s.text) - 1, "".join(f"{c}\0" for c in s.text[start:-1]))]


def wrapped_by_a_tool(s: Sample) -> list[Splice]:
    if s.rng.random() < 0.4:
        return [insert(len(s.text), s.choice(_TOOL_ENDS))]
    opening, closing = f"{s.choice(_CHAT)}```{s.language.name}\n", f"```\n{s.choice(_CHAT)}"
    return [insert(0, opening), insert(len(s.text), closing)]


def pasted_at_the_margin(s: Sample) -> list[Splice]:
    """Some lines have lost the indentation of the first of them."""
    start, end = some_lines(s, leader := s.token(where=lambda i: s.leads(i) and s.margin(i)))
    margins = re.compile(rf"(?m)^{s.margin(leader)}").finditer(s.text, start, end)
    return [Splice(*margin.span(), "") for margin in margins]


def line_above_header(s: Sample) -> list[Splice]:
    """An import has landed above the `package` line."""
    start, end = s.line(s.token(["import"], s.leads))
    return [insert(s.line(0)[0], s.text[start : end + 1]), Splice(start, end + 1, "")]


def lost_fragment(s: Sample) -> list[Splice]:
    """`(<><a/><b/></>)` → `(<a/><b/>)`"""
    found = s.choice(re.finditer(r"(?s)\(\n( *<>\n).*?\n( *</>\n)", s.text))
    return [Splice(*found.span(1), ""), Splice(*found.span(2), "")]


def lost_between_methods(s: Sample) -> list[Splice]:
    """The `}` of one and the `/**` of the next."""
    return [Splice(*s.choice(re.finditer(r"(?m)^ *\}\n\n */\*\*\n", s.text)).span(), "")]


WEIGHTS: dict[Damage, float] = {
    doubled_lines: 3,
    old_tail: 6,
    old_parameters: 1.5,
    pasted_diff: 1,
    doubled_block: 3,
    marked_lines: 4,
    escaped_lines: 3,
    entities: 1,
    appended_as_utf16: 0.3,
    wrapped_by_a_tool: 1.5,
    pasted_at_the_margin: 3,
    line_above_header: 1,
    lost_fragment: 2,
    lost_between_methods: 1.5,
}
