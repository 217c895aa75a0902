"""Readings of a script near an error."""

from collections.abc import Iterator
from itertools import chain, islice

from tidyhook.languages.shell.readings import arms, blocks, habits, keywords, quotes, spaces
from tidyhook.languages.shell.verdict import shell_fault
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import moved, spliced

_CHARACTERS_TRIED = 2_000_000
"""Each trial reads the script again."""
_LEAST_TRIED, _MOST_TRIED = 4, 120


def at_error(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    """Those that get the checker past the error."""
    text, fault = tokens.text, shell_fault(tokens.text)
    offset = max(int(tokens.starts[error_token]), fault.offset if fault else 0)
    sources = spaces, arms, habits, keywords, quotes, blocks
    found = chain(*(source.guesses(tokens, error_token) for source in sources))
    limit = min(max(_CHARACTERS_TRIED // len(text), _LEAST_TRIED), _MOST_TRIED)
    for reading in islice(found, limit):
        tokens.deadline.check()
        fault = shell_fault(spliced(text, reading.splices))
        if not fault or fault.offset > moved(offset, reading.splices):
            yield reading
