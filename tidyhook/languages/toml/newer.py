"""What TOML 1.1 added. pip and Python's `tomllib` read none of it, so no repair brings it in."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from tidyhook.languages.base import Language
from tidyhook.text.lines import line_start
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Patch, Splice, spliced
from tidyhook.text.verdict.fault import Fault
from tidyhook.text.verdict.flaws import Flaw

_SIGNS = re.compile(r"\{(?![^{}\n\"'#]*[^{}\n\"'#,\s] *\})|\\[ex]|\d:\d\d(?!:)")
_PIECE = re.compile(
    r"""(?P<basic>"{3}(?:[^"\\]|\\[\s\S]|"(?!""))*+"{3,5}|"(?:[^"\\\n]|\\.)*+")
      | '{3}[\s\S]*?'{3,5} | '[^'\n]*+' | \#.*
      | (?P<time>(?<![\d:+-])\d\d:\d\d(?![:\d]))
      | (?P<mark>[\[\]{}\n]|,(?=[ \t]*\}))""",
    re.VERBOSE,
)
_BETWEEN_PAIRS = re.compile(r"(?<![,{\[=])\s++(?![,}\]])")
_NEW_ESCAPE = re.compile(r"(?:[^\\]|\\[^ex])*+\\(?:e|x[0-9a-fA-F]{2})")


class Novelty(NamedTuple):
    offset: int
    what: str
    is_deliberate: bool
    """Whether no slip on its line could have made it, as one can the `,` of `{ a = 1,, }`."""
    older: Patch = ()
    """How to say the same in TOML 1.0."""


def novelties(text: str) -> Iterator[Novelty]:
    """The constructs of TOML 1.1, in a text that may be broken."""
    waiting: list[list[int]] = []  # for each open bracket: its offset, then its line ends
    for piece in _PIECE.finditer(text) if _SIGNS.search(text) else ():
        mark, at = piece["mark"], piece.start()
        if piece["basic"] and _NEW_ESCAPE.match(piece["basic"]):
            yield Novelty(at, "the escape \\e or \\x", False)
        elif piece["time"]:
            seconds = Splice(piece.end(), piece.end(), ":00")
            yield Novelty(at, "a time without seconds", False, (seconds,))
        elif mark == ",":
            yield Novelty(at, "a last comma in an inline table", False, (Splice(at, at + 1, ""),))
        elif mark in ("[", "{"):
            waiting.append([at])
        elif mark == "\n" and waiting:
            waiting[-1].append(at)
        elif mark and waiting:
            opener, *line_ends = waiting.pop()
            if text[opener] + mark == "{}" and line_ends:
                joined = _joined(text, opener, at)
                yield Novelty(line_ends[0], "an inline table over several lines", True, joined)


def _joined(text: str, opener: int, closer: int) -> Patch:
    """An inline table on one line, unless a comment or a long string is in the way."""
    if re.compile("#|'{3}|\"{3}").search(text, opener, closer):
        return ()
    gaps = re.compile(r",(?=\s*\})\s*\n\s*|[ \t\r]*\n\s*").finditer(text, opener, closer + 1)
    return tuple(Splice(*gap.span(), " ") for gap in gaps)


def on_one_line(text: str, offset: int) -> Patch:
    """An inline table whose lines lack their commas is no TOML 1.1, so it is mended as 1.0."""
    for novelty in novelties(text):
        gaps = novelty.older if novelty.is_deliberate else ()
        if gaps and gaps[0].start <= offset <= gaps[-1].end:
            parts_pairs = (_BETWEEN_PAIRS.match(text, gap.start) for gap in gaps)
            patch = tuple(
                g._replace(text=", ") if p else g for g, p in zip(gaps, parts_pairs, strict=True)
            )
            return patch if patch != gaps else ()
    return ()


def flaws(text: str) -> Iterator[Flaw]:
    """For a `pyproject.toml`."""
    for offset, what, _, older in novelties(text):
        remedies = (Reading(older, "write it as TOML 1.0"),) if older else ()
        yield Flaw(offset, f"{what} needs TOML 1.1, which pip cannot read", remedies)


def judge_like(language: Language, broken: str) -> Callable[[str], Fault | None]:
    """A verdict that allows TOML 1.1 only if the broken text uses it, away from its errors."""
    if found := list(novelties(broken)):
        parsed = language.parse(broken)
        broken_lines = {line_start(broken, parsed.offset(stop)) for stop in parsed.stops()}
        joined = spliced(broken, on_one_line(broken, parsed.stop_offset))
        is_slip = not (language.fault(joined) or any(novelties(joined)))
        meant = (n.is_deliberate or line_start(broken, n.offset) not in broken_lines for n in found)
        if any(meant) and not is_slip:
            return language.fault

    def judge(text: str) -> Fault | None:
        fault, novelty = language.fault(text), min(novelties(text), default=None)
        if novelty and (not fault or novelty.offset < line_start(text, fault.offset)):
            return Fault(novelty.offset, f"{novelty.what} needs TOML 1.1", is_new=not found)
        return fault

    return judge
