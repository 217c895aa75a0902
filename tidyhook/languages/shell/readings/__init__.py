"""Readings of a script near an error, and the one among them that `--fix` may write."""

import re
from itertools import chain, islice
from typing import NamedTuple

from tidyhook.languages.shell.readings import arms, blocks, habits, keywords, quotes, spaces
from tidyhook.languages.shell.verdict import shell_fault
from tidyhook.text.evident import once_per_error, was_committed
from tidyhook.text.lines import line_end, line_start
from tidyhook.text.reading import Reading
from tidyhook.text.splices import Patch, moved, spliced
from tidyhook.text.tokens import Tokens

_CHARACTERS_TRIED = 2_000_000
"""Each trial reads the script again."""
_LEAST_TRIED, _MOST_TRIED = 4, 120
_SYNTAX = re.compile(r"""(?:[\s"'`;()\[\]{}]|\b(?:then|fi|do|done|in|esac)\b)++""")
_NO_CODE = re.compile(r"(?:\s++|#.*+)*+\Z")
_LAST_LINE = re.compile(r"""\s*(?:fi|done|esac|\}|echo ["'][^|;&<>]*)\s*""")
"""One that a script may well end with."""


class Findings(NamedTuple):
    readings: list[Reading]
    """Those that get the checker past the error."""
    meant: str | None
    """The repaired text, if one reading has a witness and no other such reading does as well."""


def is_vouched_for(tokens: Tokens, error_token: int, patch: Patch, committed: str | None) -> bool:
    """By the script itself, or else by the last commit, which can bring back only syntax."""
    if (meant := findings(tokens, error_token).meant) is not None:
        return spliced(tokens.text, patch) == meant
    is_syntax = all(start == end and _SYNTAX.fullmatch(new) for start, end, new in patch)
    return is_syntax and was_committed(tokens.text, patch, committed)


def _may_be_cut_off(text: str, patch: Patch) -> bool:
    """Whether a patch closes what is open at the very end, where `rm -r "/` may lack its rest."""
    start, end, new = patch[-1]
    if (
        start < end
        or not re.search(r"""[\"'`)}]|fi|done|esac""", new)
        or not _NO_CODE.match(text, end)
    ):
        return False
    return not _LAST_LINE.fullmatch(text, line_start(text, start), line_end(text, start))


@once_per_error
def findings(tokens: Tokens, error_token: int) -> Findings:
    text, fault = tokens.text, shell_fault(tokens.text)
    offset = max(int(tokens.starts[error_token]), fault.offset if fault else 0)
    sources = spaces, arms, habits, keywords, quotes, blocks
    guesses = chain(*(source.guesses(tokens, error_token) for source in sources))
    limit = min(max(_CHARACTERS_TRIED // len(text), _LEAST_TRIED), _MOST_TRIED)
    readings, witnessed = list[Reading](), dict[str, tuple[int, int]]()
    for reading, has_witness in islice(guesses, limit):
        tokens.deadline.check()
        repaired = spliced(text, reading.splices)
        fault = shell_fault(repaired)
        if fault and fault.offset <= moved(offset, reading.splices):
            continue
        readings.append(reading)
        has_witness = has_witness and not _may_be_cut_off(text, reading.splices)
        if has_witness and not (
            fault and fault.offset <= line_end(repaired, moved(offset, reading.splices))
        ):
            unread = len(repaired) - fault.offset if fault else -1
            witnessed[repaired] = unread, len(reading.splices)
    best = min(witnessed.values(), default=None)
    meant = [repaired for repaired, merit in witnessed.items() if merit == best]
    is_sure = len(meant) == 1 and next(guesses, None) is None
    return Findings(readings, meant[0] if is_sure else None)
