"""An inline table over several lines, which only TOML 1.1 allows."""

from collections.abc import Iterator

from tidyhook.languages.toml.newer import on_one_line
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading


def at_error(tokens: Tokens, index: int) -> Iterator[Reading]:
    patch = on_one_line(tokens.text, int(tokens.starts[index]))
    yield Reading(patch, "put the table on one line, with commas", reflows=True)
