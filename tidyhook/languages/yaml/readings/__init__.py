"""Other ways to read the lines at an error. Nearly all of YAML's repairs are of this kind.

One quote or one space changes what all the lines below it are, so each reading is parsed whole.
"""

from collections.abc import Iterator
from itertools import chain

from tidyhook.languages.yaml.readings import comments, lists, marks, values
from tidyhook.languages.yaml.readings.lines import YamlPage
from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading


def at_error(tokens: Tokens, error_token: int) -> Iterator[Reading]:
    page = YamlPage(tokens, error_token)
    if page.lines:
        found = chain(
            values.readings(page),
            marks.readings(page),
            comments.readings(page),
            lists.readings(tokens.text, int(tokens.starts[error_token])),
            page.text_shifts(),
            page.shifts(),
        )
        yield from (reading._replace(reflows=True) for reading in found)
