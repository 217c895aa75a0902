"""Mistakes of the clipboard and of tools, and slips that are made on several lines."""

import re

from tidyhook.text.splices import Splice
from training.damage.sample import NoPlaceError, Sample, insert


def line_in_brackets(s: Sample) -> list[Splice]:
    """An import lands inside the next one."""
    opener = s.token("({", lambda i: s.ends_line(i) and s.tokens.nesting.parents[i] < 0)
    start, end = s.line(opener)
    above = s.text.rfind("\n", 0, max(start - 1, 0)) + 1
    line = s.text[above:start]
    if not re.match(r"(?:from|import|use) ", line) or line[:4] != s.text[start : start + 4]:
        raise NoPlaceError
    return [Splice(above, start, ""), insert(end + 1, line)]


def lost_line_end(s: Sample) -> list[Splice]:
    """`f(a)    b = 1`"""
    start = s.line(s.token(where=lambda i: s.leads(i) and s.margin(i)))[0]
    return [Splice(start - 1, start, "")]


def semicolons_for_commas(s: Sample) -> list[Splice]:
    """Each line of one list ends in `;`."""
    parents = s.tokens.nesting.parents
    opener = parents[s.token(",", s.ends_line)]
    commas = [i for i in s.written if s.names[i] == "," and parents[i] == opener and s.ends_line(i)]
    return [s.replace(index, ";") for index in commas[:4]]


def early_end(s: Sample) -> list[Splice]:
    """A class is closed above its last member."""
    parents = s.tokens.nesting.parents

    def ends_member(index: int) -> bool:
        is_last = s.names[s.tokens.written(index + 1, 1)] == "}"
        is_member = parents[parents[index]] >= 0 > parents[parents[parents[index]]]
        return s.leads(index) and s.ends_line(index) and is_member and not is_last

    return [insert(s.line(s.token("}", ends_member))[1], "\n}")]
