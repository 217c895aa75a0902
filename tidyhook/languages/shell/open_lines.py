"""Telling a line that lacks a closing quote from one whose string is meant to go on."""

import re

from tidyhook.languages.shell.scanner import Scanner
from tidyhook.text.lines import indentation, line_end, line_start

COMMAND = re.compile(
    r"""\s*(?:\#|\w+\+?=|[\w.-]+\s*\(\)|[a-z][\w./-]*\ +(?:--?\w|["$/]|\./)
      | (?:if|elif|for|while|case|echo|exit|return|local|export|cd|source|sudo|\[\[?)\s
      | (?:then|else|fi|do|done|esac|exit|return|echo|[{}]|;;)\s*$)""",
    re.VERBOSE,
)
"""How a line of a script may begin, and a line of prose hardly does."""
_NEAR = 2000
"""How many characters on each side of a line are looked at."""


def is_closed(line: str) -> bool:
    """Whether each quote, expansion and substitution of a line ends on it."""
    scanner = Scanner(line)
    is_malformed = any(name.startswith("OPEN_") for name, _, _ in scanner.tokens())
    return not is_malformed and not any(each.word for each in scanner.parentheses)


def is_code_below(text: str, offset: int) -> bool:
    """Whether the lines up to the next quote are commands, and not more of what this line opens."""
    start, end = line_start(text, offset), line_end(text, offset)
    line, near = text[start:end], text[max(start - _NEAR, 0) : end + _NEAR]
    lines = [below for below in text[end : end + _NEAR].split("\n") if below.strip()]
    is_deeper = bool(lines) and len(indentation(lines[0], 0)) > len(indentation(line, 0))
    if line.endswith("\\") or (is_deeper and not re.search(r"\b(?:then|do|else|in)\s*$", line)):
        return False
    first_words = [other.split()[0] for other in near.split("\n") if other.strip()]
    mark = next((quote for quote in "'`" if is_closed(line + quote)), '"')
    for below in lines:
        first = below.split()[0]
        if not COMMAND.match(below) and not (first.islower() and first_words.count(first) > 1):
            return False
        if quote := re.search(rf"(?<!\\){mark}", below):  # it must open a string, not end ours
            return is_closed(below) and below[: quote.start()].endswith((" ", "\t", "=", "(", ">"))
    return True
