"""A text block's text cannot begin on the line of its opening quotes."""

import re
from collections.abc import Iterator

from tidyhook.text.lexing.tokens import Tokens
from tidyhook.text.readings.reading import Reading
from tidyhook.text.splices import Splice

_SHORT_BLOCK = re.compile(r'("{3})[^"\n]++("{3})')


def at_error(tokens: Tokens, index: int) -> Iterator[Reading]:
    if block := _SHORT_BLOCK.match(tokens.text, tokens.starts[index]):
        splices = Splice(*block.span(1), '"'), Splice(*block.span(2), '"')
        yield Reading(splices, "use plain quotes", reflows=True)
